export { findPhrase } from "./phrase_search.ts";
