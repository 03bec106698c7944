// A still that has no script of its own.

import { tellHeight } from "./tell_height.js"

tellHeight()
