import { dirname, join } from "node:path";
import { run } from "../../packaging/tools.ts";
import { assetNames, readAsset } from "../../src/preview/assets.ts";
import { VERSION } from "../../src/version.ts";
// Under its real name it would make Deno take this folder for a project of its own.
import manifest from "./manifest.json" with { type: "json" };

const source = (name: string): string => join(import.meta.dirname!, name);

/** Writes all of the extension but the command, which differs for each platform. */
export async function buildExtension(folder: string): Promise<void> {
  const write = async (name: string, body: string | Uint8Array): Promise<void> => {
    await Deno.mkdir(dirname(join(folder, name)), { recursive: true });
    const bytes = typeof body === "string" ? new TextEncoder().encode(body) : body;
    await Deno.writeFile(join(folder, name), bytes);
  };
  const bundle = (entry: string, ...flags: string[]): Promise<string> =>
    run(Deno.execPath(), ["bundle", "--quiet", "--minify", ...flags, source(entry)]);
  const textOf = async (name: string): Promise<string> => String((await readAsset(name))!.body);

  await write("package.json", JSON.stringify({ ...manifest, version: VERSION }, null, 2));
  for (const name of ["README.md", "icon.png"]) {
    await write(name, Deno.readFileSync(source(name)));
  }
  await write("LICENSE", Deno.readFileSync(source("../../LICENSE")));
  await write(
    "extension.js",
    await bundle("src/extension.ts", "--format=cjs", "--external=vscode"),
  );

  for (const name of assetNames().filter((name) => !name.endsWith(".ts"))) {
    await write(`page/${name}`, (await readAsset(`/${name}`))!.body);
  }
  await write("page/main.js", await bundle("page/main.ts", "--platform=browser"));
  await write("page/index.html", (await textOf("/")).replace('"browser.ts"', '"main.js"'));
  await write(
    "page/page.css",
    await textOf("/page.css") + Deno.readTextFileSync(source("page/theme.css")),
  );
}
