import assert from "node:assert/strict";
import { covers, middleOf, pdfWords } from "../support/pdf_words.ts";
import { CLI, eventually, isolated, stoppingDaemon, syncline } from "../support/processes.ts";
import { Folder, ROOT } from "../support/project.ts";
import { output, run, typeset } from "../support/run.ts";

const CHAPTER = "Größe naïve Übung folgt, and more.\n";

async function build(folder: Folder) {
  folder.write(
    "main.tex",
    "\\documentclass{article}\\begin{document}\nFirst page.\\newpage\n\\input{parts/one}\n\\end{document}\n",
  );
  folder.write("parts/one.tex", CHAPTER);
  await typeset(folder.root, "main");
  return (await pdfWords(folder.path("main.pdf"))).find(({ text }) => text.startsWith("folgt"))!;
}

/** A headless Neovim with the plugin, driven through its own RPC socket. */
async function editor(
  folder: Folder,
  name: string,
  file: string,
  { settings = "viewer = function(pdf, matches) _G.shown = { pdf, matches } end", env = {} } = {},
) {
  const init = folder.write(
    `${name}.lua`,
    `
    vim.opt.runtimepath:append(${JSON.stringify(`${ROOT}/editors/nvim`)})
    vim.notify = function(message) _G.warned = message end
    require("syncline").setup({ command = vim.json.decode([==[${
      JSON.stringify([Deno.execPath(), "run", "-A", CLI])
    }]==]), ${settings} })
  `,
  );
  const address = folder.path(`${name}.nvim`);
  const options = { cwd: folder.root, env: isolated(folder, env) };
  const child = new Deno.Command("nvim", {
    args: ["--headless", "-n", "-i", "NONE", "-u", init, "--listen", address, file],
    stdin: "null",
    stdout: "null",
    stderr: "null",
    ...options,
  }).spawn();
  async function lua(expression: string) {
    const script = folder.write(
      `${name}-ask.lua`,
      `
      local channel = vim.fn.sockconnect("pipe", ${JSON.stringify(address)}, { rpc = true })
      io.stdout:write(vim.rpcrequest(channel, "nvim_exec_lua", [==[return vim.json.encode({ ${expression} })]==], {}))
    `,
    );
    const { stdout } = await run("nvim", [
      "--headless",
      "--clean",
      "-n",
      "-c",
      `luafile ${script}`,
      "-c",
      "qa!",
    ], options);
    return stdout ? JSON.parse(stdout)[0] : undefined;
  }
  await eventually("Neovim is up", () => lua("vim.v.vim_did_enter == 1"));
  return {
    lua,
    [Symbol.asyncDispose]: async () => void (child.kill("SIGKILL"), await child.status),
  };
}

const forwardFrom = (text: string) => `vim.fn.search("${text}", "cw"), vim.cmd("SynclineForward")`;

Deno.test("two editors share one load, ask for a word, and follow clicks across a restart", async () => {
  using folder = new Folder();
  const word = await build(folder);
  await using _cleanUp = stoppingDaemon(folder);
  await using inChapter = await editor(folder, "a", "parts/one.tex");
  await using inMain = await editor(folder, "b", "main.tex");
  const status = async () =>
    JSON.parse((await syncline(folder, ["daemon", "status", "--json"])).stdout);

  // The command returns before any answer is there.
  assert.equal(await inChapter.lua(`select(3, ${forwardFrom("olgt")}, _G.shown == nil)`), true);
  const [pdf, [match]] = await eventually("the word is shown", () => inChapter.lua("_G.shown"));
  assert(pdf === folder.path("main.pdf") && covers(match, word) && match.width < word.width);
  await inMain.lua(forwardFrom("First"));
  await eventually("the other word is shown", () => inMain.lua("_G.shown"));
  assert.deepEqual((await status()).documents.map(({ loads }: { loads: number }) => loads), [1]);

  async function clickReachesBoth() {
    for (const { lua } of [inChapter, inMain]) await lua("vim.fn.cursor(1, 1)");
    const expected = JSON.stringify([folder.path("parts/one.tex"), [
      1,
      new TextEncoder().encode("Größe naïve Übung ").length,
    ]]);
    await eventually("both cursors are on the f", async () => {
      await syncline(folder, [
        "edit",
        "-o",
        `2:${word.x + 1}:${middleOf(word).y}:main.pdf`,
        "--broadcast",
      ]);
      const places = [inChapter, inMain].map(({ lua }) =>
        lua("{ vim.api.nvim_buf_get_name(0), vim.api.nvim_win_get_cursor(0) }")
      );
      return (await Promise.all(places)).every((place) => JSON.stringify(place) === expected);
    });
  }
  await clickReachesBoth();
  Deno.kill((await status()).pid, "SIGKILL");
  await syncline(folder, ["daemon", "start"]);
  await clickReachesBoth();
});

Deno.test("a file with no build gets a message that says what to do", async () => {
  using folder = new Folder();
  folder.write("a/b/c/d/alone.tex", "text\n");
  await using nvim = await editor(folder, "a", "a/b/c/d/alone.tex");
  await nvim.lua(forwardFrom("text"));
  assert.match(await eventually("there is a warning", () => nvim.lua("_G.warned")), /-synctex=1/);
});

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
    "800x600x24",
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
    'set highlight-active-color "#ff0000"\nset highlight-color "#ff0000"\nset adjust-open width\n',
  );
  const env = {
    DISPLAY: `:${display.address}`,
    DBUS_SESSION_BUS_ADDRESS: bus.address,
    XDG_CONFIG_HOME: folder.path("config"),
    XDG_DATA_HOME: folder.path("data"),
    NO_AT_BRIDGE: "1",
  };
  await using nvim = await editor(folder, "a", "parts/one.tex", {
    settings,
    env: { ...env, ...extraEnv },
  });
  await nvim.lua(forwardFrom("olgt"));

  const screenshot = Deno.env.get("SYNCLINE_SCREENSHOT") ?? folder.path("screen.png");
  const [width, , left] = await eventually("something is red", async () => {
    await output("import", ["-window", "root", screenshot], { env });
    const red = await run("convert", [screenshot, "-fx", "r-g>0.2", "-format", "%@", "info:"]);
    const box = red.stdout.split(/[x+]/).map(Number);
    return box[0] > 0 ? box : undefined;
  });
  assert.equal(await nvim.lua("_G.warned"), undefined);
  // The page, about 600 bp wide, fills the window.
  return { x: left * 600 / 800, width: width * 600 / 800 };
}

Deno.test("zathura as installed is opened, and highlights the word or its line", async () => {
  using folder = new Folder();
  const word = await build(folder);
  const { x, width } = await highlightInZathura(folder, "");
  assert(x < word.x + 8 && x + width > word.x + word.width - 8, `${x}+${width}`);
});

Deno.test("a zathura whose HighlightRects is sound highlights just the word", async () => {
  using folder = new Folder();
  const word = await build(folder);
  // Debian's frees the rectangles too early. Freeing no list at all stands in for the mended one.
  const mend = folder.write("mend.c", "void girara_list_free(void *list) {}\n");
  await output("cc", ["-shared", "-fPIC", "-o", folder.path("mend.so"), mend]);
  const { x, width } = await highlightInZathura(folder, "zathura_rectangles = true", {
    LD_PRELOAD: folder.path("mend.so"),
  });
  assert(Math.abs(x - word.x) < 8 && Math.abs(width - word.width) < 8, `${x}+${width}`);
});
