// biome-ignore lint/suspicious/noExplicitAny: Bokeh does not publish this type
type BokehView = any

declare const Bokeh: {
  index: { get(model: object): BokehView }
  embed: { embed_item(item: unknown, target: HTMLElement): Promise<{ clear(): void }> }
}

/** What Panel hands a component's script: its parameters, and a line to the server. */
type Model<Parameters = object> = Parameters & {
  // biome-ignore lint/suspicious/noExplicitAny: each listener types its own message
  on(event: string | string[], listener: (message: any) => void): void
  send_msg(message: unknown): void
  document: {
    idle: { connect(listener: () => void): void }
    on_event(event: string, listener: () => void): void
    // biome-ignore lint/suspicious/noExplicitAny: each caller types what it uses of a model
    roots(): any[]
  }
}
