// The page's script, made with no build step. The modules of `page/` are ordinary TypeScript that
// this file imports, so every kind of install has them, and the runtime has already removed their
// types. Their exports are written out as one script, which is why each of them exports all that
// it declares, declares only functions, classes and JSON, and imports values only from the others.

import * as answerBar from "./page/answer_bar.ts";
import * as dom from "./page/dom.ts";
import * as findBar from "./page/find_bar.ts";
import * as gestures from "./page/gestures.ts";
import * as main from "./page/main.ts";
import * as pane from "./page/pane.ts";
import * as sheet from "./page/sheet.ts";
import * as stage from "./page/stage.ts";
import * as toolbar from "./page/toolbar.ts";

const declarations = [answerBar, dom, findBar, gestures, main, pane, sheet, stage, toolbar]
  .flatMap((module) => Object.entries(module))
  .map(([name, value]) =>
    `const ${name} = ${typeof value === "function" ? value : JSON.stringify(value)};`
  );

export const SCRIPT: string = `
import * as core from "./pdfjs/legacy/build/pdf.min.mjs";
import * as components from "./pdfjs/legacy/web/pdf_viewer.mjs";
${declarations.join("\n")}
start({ core, components });
`;
