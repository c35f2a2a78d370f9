import type { Folder } from "./project.ts";

/** Replaces a job's SyncTeX file with the sharpened one, through the library. */
export async function sharpenInPlace(folder: Folder, job: string, options = {}) {
  using document = await folder.open(`${job}.pdf`, options);
  const text = await new Response(await document.sharpen()).text();
  Deno.removeSync(folder.path(`${job}.synctex.gz`));
  folder.write(`${job}.synctex`, text);
}
