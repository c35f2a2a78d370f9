// deno-lint-ignore-file no-import-prefix
// PDF.js, with its types. `index.html` loads it, and it leaves itself in two globals.

import type * as Core from "npm:pdfjs-dist@6.5.438";
import type * as Components from "npm:pdfjs-dist@6.5.438/web/pdf_viewer.mjs";

export type { Components, Core };

export const core: typeof Core = Reflect.get(globalThis, "pdfjsLib");
export const components: typeof Components = Reflect.get(globalThis, "pdfjsViewer");
