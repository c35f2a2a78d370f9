// What a document loads on its first word-precise query.
export { caretOf, rowAtCaretFirst } from "./caret_hint.ts";
export { windowOf } from "./clues.ts";
export { PdfText } from "./pdf_text.ts";
export { readSource } from "../source/read_source.ts";
export { refineForward } from "./refine_forward.ts";
export { inverseFromContext, refineInverse } from "./refine_inverse.ts";
