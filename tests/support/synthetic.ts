// SyncTeX data written by hand. Lengths given to these helpers are big points.

export const sp = (bp: number) => Math.round(bp * 65781.76);

export const PREAMBLE = "Output:pdf\nMagnification:1000\nUnit:1\nX Offset:0\nY Offset:0\n";

/** A whole file. Each page is its records, separated by spaces or line feeds. */
export function synctex(
  pages: string[],
  { inputs = ["/build/./main.tex"], preamble = PREAMBLE, before = "", after = "" } = {},
) {
  const declared = inputs.map((name, index) => `Input:${index + 1}:${name}\n`).join("");
  const content = [before, ...pages.map((page, index) => `{${index + 1} ${page} }${index + 1}`)];
  const lines = content.join(" ").trim().replace(/\s+/g, "\n");
  return `SyncTeX Version:1\n${declared}${preamble}Content:\n${lines}\nPostamble:\nCount:0\nPost scriptum:\n${after}`;
}

/** A box 100 wide and 10 high, with its baseline at `y`, holding one run of text. */
export function row(line: number, y = 100, { tag = 1, x = 100 } = {}) {
  return `(${tag},${line}:${sp(x)},${sp(y)}:${sp(100)},${sp(10)},0 x${tag},${line}:${sp(x + 100)},${
    sp(y)
  } )`;
}

/** The page's own box, shipped at line 999. */
export function page(...rows: string[]) {
  return `[1,999:0,${sp(800)}:${sp(600)},${sp(800)},0 ${rows.join(" ")} ]`;
}

/** A file in which `CLICK` leads to `line`. */
export function buildOf(line: number) {
  return synctex([page(row(line))]);
}

export const CLICK = { page: 1, x: 150, y: 95 };

/** A form that holds `copies` of the one before it, `levels` deep. */
export function multiplyingForms(levels: number, copies: number) {
  const forms = Array.from(
    { length: levels },
    (_, level) => `<${level + 1} (1,1:0,0:9,9,0 ${`f${level}:0,0 `.repeat(copies)}) >`,
  );
  return synctex([page(`(1,1:0,0:9,9,0 f${levels}:0,0 )`)], { before: forms.join(" ") });
}
