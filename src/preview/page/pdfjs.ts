// deno-lint-ignore-file no-import-prefix
// The types of PDF.js. The browser loads its code, and passes it to `start`.

import type * as Core from "npm:pdfjs-dist@6.5.438";
import type * as Components from "npm:pdfjs-dist@6.5.438/web/pdf_viewer.mjs";

export type { Components, Core };

export interface Pdfjs {
  core: typeof Core;
  components: typeof Components;
}
