import assert from "node:assert/strict";
import { pdfWords, type Word } from "../support/pdf_words.ts";
import { eventually, stoppingDaemon } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output, run, typeset } from "../support/run.ts";
import { editor, forwardFrom } from "./nvim_editor.ts";

/** The page is square, and fills the window. */
const [PAGE_SIDE, WINDOW_PIXELS] = [400, 800];

/** Each line is a row of its own, so that a neighbour's highlight is somewhere else. */
async function build(folder: Folder, pageAttributes = "") {
  folder.write(
    "main.tex",
    String.raw`\nopagenumbers \parskip=30pt \hsize=250pt \vsize=250pt
\pdfpagewidth=${PAGE_SIDE}bp \pdfpageheight=${PAGE_SIDE}bp \pdfpageattr{${pageAttributes}}
The line before.\par
Here something folgt and more.\par
The line after.\par
\bye`,
  );
  await typeset(folder.root, "main", "pdftex");
  return (await pdfWords(folder.path("main.pdf"))).find(({ text }) => text === "folgt")!;
}

/** Debian's frees the rectangles too early. Freeing no list at all stands in for the mended one. */
async function mended(folder: Folder) {
  const mend = folder.write("mend.c", "void girara_list_free(void *list) {}\n");
  await output("cc", ["-shared", "-fPIC", "-o", folder.path("mend.so"), mend]);
  return { LD_PRELOAD: folder.path("mend.so") };
}

/** The installed zathura, saying that it is another release. */
function posingAs(folder: Folder, version: string) {
  const script = `#!/bin/sh
[ "$1" = --version ] && exec echo "zathura ${version}"
exec /usr/bin/zathura "$@"`;
  Deno.chmodSync(folder.write("bin/zathura", script), 0o755);
  return { PATH: `${folder.path("bin")}:${Deno.env.get("PATH")}` };
}

type Box = Omit<Word, "text" | "page">;

function assertSameBox(found: Box, wanted: Box) {
  const isSame = (["x", "y", "width", "height"] as const)
    .every((side) => Math.abs(found[side] - wanted[side]) < 4);
  assert(isSame, JSON.stringify({ found, wanted }));
}

/** Starts a server that prints its address once it is ready. */
async function server(command: string, args: string[], env = {}) {
  const child = new Deno.Command(command, { args, env, stdout: "piped", stderr: "null" }).spawn();
  const reader = child.stdout.getReader();
  const address = new TextDecoder().decode((await reader.read()).value).trim();
  return {
    address,
    [Symbol.asyncDispose]: async () =>
      void (child.kill(), await reader.cancel(), await child.status),
  };
}

/** Asks for "folgt" in a real zathura, and returns where on the page the highlight is. */
async function highlightInZathura(folder: Folder, settings: string, extraEnv = {}) {
  await using _cleanUp = stoppingDaemon(folder);
  // zathura ends with its display.
  await using display = await server("Xvfb", [
    "-displayfd",
    "1",
    "-screen",
    "0",
    "800x800x24",
    "-nolisten",
    "tcp",
  ]);
  await using bus = await server("dbus-daemon", [
    "--session",
    "--nofork",
    "--print-address",
    `--address=unix:path=${folder.path("bus")}`,
  ]);
  folder.write(
    "config/zathura/zathurarc",
    'set highlight-active-color "#ff0000"\nset highlight-color "#ff0000"\nset adjust-open width\nset guioptions ""\nset window-height 800\n',
  );
  const env = {
    DISPLAY: `:${display.address}`,
    DBUS_SESSION_BUS_ADDRESS: bus.address,
    XDG_CONFIG_HOME: folder.path("config"),
    XDG_DATA_HOME: folder.path("data"),
    NO_AT_BRIDGE: "1",
  };
  await using nvim = await editor(folder, "a", "main.tex", {
    settings,
    env: { ...env, ...extraEnv },
  });
  await nvim.lua(forwardFrom("olgt"));

  const screenshot = Deno.env.get("SYNCLINE_SCREENSHOT") ?? folder.path("screen.png");
  const [width, height, x, y] = await eventually("something is red", async () => {
    await output("import", ["-window", "root", screenshot], { env });
    const red = await run("convert", [screenshot, "-fx", "r-g>0.2", "-format", "%@", "info:"]);
    const box = red.stdout.split(/[x+]/).map(Number);
    return box[0] > 0 ? box : undefined;
  });
  assert.equal(await nvim.lua("_G.warned"), undefined);
  const bp = PAGE_SIDE / WINDOW_PIXELS;
  return { x: x * bp, y: y * bp, width: width * bp, height: height * bp };
}

for (const version of [undefined, "2026.03.27"]) {
  Deno.test(`zathura ${version ?? "as installed"} highlights the word's own line`, async () => {
    using folder = new Folder();
    const word = await build(folder);
    const row = await highlightInZathura(folder, "", version ? posingAs(folder, version) : {});
    assertSameBox(row, { ...word, x: 72, width: 249 });
  });
}

Deno.test("zathura 2026.05.10 highlights just the word", async () => {
  using folder = new Folder();
  const word = await build(folder);
  const env = { ...await mended(folder), ...posingAs(folder, "2026.05.10") };
  assertSameBox(await highlightInZathura(folder, "", env), word);
});

Deno.test("the word's rectangle is turned with its page", async () => {
  using folder = new Folder();
  const { x, y, width, height } = await build(folder, "/Rotate 90");
  const found = await highlightInZathura(folder, "zathura_rectangles = true", await mended(folder));
  assertSameBox(found, { x: PAGE_SIDE - y - height, y: x, width: height, height: width });
});
