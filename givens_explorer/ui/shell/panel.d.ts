/** What Panel hands a component's script: its parameters, and a line to the server. */
type Model<Parameters = object> = Parameters & {
  // biome-ignore lint/suspicious/noExplicitAny: each listener types its own message
  on(event: string | string[], listener: (message: any) => void): void
  send_msg(message: unknown): void
}
