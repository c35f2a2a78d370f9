import assert from "node:assert/strict";
import { request } from "node:http";
import { middleOf } from "../support/pdf_words.ts";
import { eventually, syncline } from "../support/processes.ts";
import { Folder, wordOf } from "../support/project.ts";
import { RunningPreview } from "./running_preview.ts";

const FLOOD = middleOf(wordOf("pdflatex", "flood"));

/** `fetch` would not send these paths and headers as they are. */
function statusOf(url: string, path: string, headers = {}, method = "GET") {
  const { hostname, port } = new URL(url);
  return new Promise((done, fail) =>
    request({ hostname, port, path, headers, method, agent: false }, (response) => {
      response.destroy();
      done(response.statusCode);
    }).on("error", fail).end()
  );
}

Deno.test("the server turns down all but its own page", async (test) => {
  using folder = new Folder().addFixture("pdflatex");
  await using preview = await RunningPreview.start(folder);
  await preview.reaches({ activity: "ready" });
  const { url } = preview;
  const { pathname: base, port } = new URL(url);
  const served = ["", "main.ts", "events", "editions/1/pdf", "pdfjs/legacy/build/pdf.min.mjs"];
  const posted = ["editions/1/click", "editions/1/scroll"];

  await test.step({
    name: "it listens on loopback only",
    ignore: Deno.build.os !== "linux",
    fn() {
      const hexPort = Number(port).toString(16).toUpperCase().padStart(4, "0");
      const listening = new RegExp(`^ *\\d+: (\\w+):${hexPort} \\S+ 0A`, "gm");
      const addresses = [...Deno.readTextFileSync("/proc/net/tcp").matchAll(listening)];
      assert.deepEqual(addresses.map(([, address]) => address), ["0100007F"]);
    },
  });

  await test.step("every request needs the token", async () => {
    assert.match(base, /^\/[0-9a-f]{32}\/$/);
    for (const path of served) {
      assert.equal(await statusOf(url, base + path), 200, path);
      for (const wrong of ["/", `/${"0".repeat(32)}/`, `${base.slice(0, -2)}/`]) {
        assert.equal(await statusOf(url, wrong + path), 403, wrong + path);
      }
    }
    for (const path of posted) assert.equal(await statusOf(url, `/${path}`, {}, "POST"), 403);
    assert.equal(await statusOf(url, base.slice(0, -1)), 308);
  });

  await test.step("a foreign Host or Origin is refused, and a forwarded port is not", async () => {
    const foreign = [
      { host: `other.example:${port}` },
      { host: `127.0.0.1.example:${port}` },
      { origin: "http://other.example" },
      { origin: "http://127.0.0.1:1" },
      { origin: "null" },
    ];
    for (const headers of foreign) {
      for (const path of served) assert.equal(await statusOf(url, base + path, headers), 403);
      for (const path of posted) {
        assert.equal(await statusOf(url, base + path, headers, "POST"), 403);
      }
    }
    const forwarded = { host: "localhost:9000", origin: "http://localhost:9000" };
    assert.equal(await statusOf(url, base, forwarded), 200);
  });

  await test.step("no other file is served", async () => {
    const others = [
      "paper.tex",
      "paper.pdf",
      "paper.synctex.gz",
      "editions/2/pdf",
      "pdfjs/package.json",
      "pdfjs/cmaps/../package.json",
      "pdfjs/cmaps/..%2Fpackage.json",
      "pdfjs/cmaps/missing.bcmap",
      "pdfjs/legacy/build/pdf.sandbox.mjs",
      `pdfjs/${folder.path("paper.tex")}`,
    ];
    for (const path of others) assert.equal(await statusOf(url, base + path), 404, path);
    for (const path of posted) assert.equal(await statusOf(url, base + path), 405);
    assert.equal(await statusOf(url, `${base}editions/1/pdf`, {}, "PUT"), 405);
  });

  await test.step("the policy allows no inline script and no other site", async () => {
    const response = await fetch(url);
    await response.body!.cancel();
    const policy = response.headers.get("content-security-policy")!;
    assert.match(policy, /default-src 'none'; script-src 'self' 'wasm-unsafe-eval';/);
    assert.doesNotMatch(policy, /http|\*|unsafe-inline/);
  });

  async function statusFor(part: string, body: string) {
    const response = await preview.post(1, body, part);
    await response.body?.cancel();
    return response.status;
  }

  await test.step("a click or a scroll is small, and is a page and a point", async () => {
    for (const part of ["click", "scroll"]) {
      assert.equal(await statusFor(part, JSON.stringify({ ...FLOOD, pad: "x".repeat(2000) })), 413);
      for (const bad of ["", "null", '{"page":0,"x":1,"y":1}', '{"page":1,"x":"1","y":1}']) {
        assert.equal(await statusFor(part, bad), 400, bad);
      }
    }
    assert.equal(await statusFor("click", JSON.stringify({ ...FLOOD, end: { page: 1 } })), 400);
    const extras = { output: folder.path("other.pdf"), refine: false, command: "false" };
    assert.deepEqual(
      await preview.click(1, { ...FLOOD, ...extras, end: { ...FLOOD, ...extras } }),
      await preview.click(1, { ...FLOOD, end: FLOOD }),
    );
  });

  for (const [part, taken, perSecond] of [["click", 200, 20], ["scroll", 204, 200]] as const) {
    await test.step(`${part}s are bounded in rate, and are taken again afterwards`, async () => {
      // An edition that is gone is answered at once, so that a slow machine keeps up the pace.
      const replies = () =>
        Promise.all(Array.from({ length: 2 * perSecond }, async () => {
          const response = await preview.post(2, JSON.stringify(FLOOD), part);
          return await response.text();
        }));
      const refusal = `That is more than ${perSecond} a second`;
      await eventually("some are refused", async () => (await replies()).includes(refusal));
      const status = () => statusFor(part, JSON.stringify(FLOOD));
      await eventually("one is taken", async () => await status() === taken);
    });
  }
});

Deno.test("-x gets the click's answer as text, in place of the editors", async () => {
  const name = "it's $(here) `now`";
  using folder = new Folder().addFixture("pdflatex", name);
  const command = 'printf "%s\\n" %{input}:%{line}:%{column+1} >> clicked; exit 3';
  await using preview = await RunningPreview.start(folder, [
    `${name}/paper.pdf`,
    "--no-open",
    "-x",
    command,
  ]);
  await preview.reaches({ activity: "ready", hasEditor: true });
  assert.equal((await preview.click(1, { ...FLOOD, end: FLOOD })).line, 13, "it runs no command");
  const { column } = await preview.click(1, FLOOD);
  await preview.reaches({ problem: "The command after -x ended with status 3" });
  assert.equal(folder.read("clicked"), `${folder.path(name)}/paper.tex:13:${column}\n`);
});

Deno.test("the address goes to the browser, and bad flags get a clear error", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const BROWSER = folder.write("browser", '#!/bin/sh\necho "$1" > told; mv told opened\n');
  Deno.chmodSync(BROWSER, 0o755);
  folder.write("opened", "");
  await using preview = await RunningPreview.start(folder, ["paper.pdf"], { env: { BROWSER } });
  assert.equal(await eventually("it is opened", () => folder.read("opened")), `${preview.url}\n`);

  const faults = {
    [`--port ${new URL(preview.url).port}`]: /is in use/,
    "--port 70000": /from 0 to 65535/,
    "--no-daemon": /needs the daemon/,
    "-x -": /no command/,
  };
  for (const [flags, message] of Object.entries(faults)) {
    const args = ["preview", "paper.pdf", "--no-open", ...flags.split(" ")];
    const { code, stderr } = await syncline(folder, args, { SYNCTEX_EDITOR: "" });
    assert.equal(code, 255);
    assert.match(stderr, message);
  }
});
