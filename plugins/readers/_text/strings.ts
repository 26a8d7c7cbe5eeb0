export { formatCount as grouped, quote, type Warn, warnOnce } from "../../../kit/parsing.ts";
