import { decodeStrictly } from "../format/bytes.ts";

/** A recorded name as text. Which code page a name is in, only the disk can tell. */
export function decodeName(binary: string, legacyEncoding = "windows-1252"): string {
  const decode = (part: string): string =>
    decodeStrictly(part, "utf-8") ?? decodeStrictly(part, legacyEncoding) ?? part;
  // Engines join a folder in the system's code page to a name in the source's encoding.
  return binary.split("/").map(decode).join("/");
}

/** The start of `\\server\share`. An engine that runs in Unix's root folder writes `//./`. */
const SHARE = /^[\\/]{2}(?=[^\\/.][^\\/]*[\\/][^\\/])/;

export function isWindowsName(name: string): boolean {
  return /^([a-z]:[\\/]|\\\\)/i.test(name) || SHARE.test(name);
}

export function isAbsoluteName(name: string): boolean {
  return name.startsWith("/") || isWindowsName(name);
}

/** A name from any system with forward slashes, and without quotes, `.` and inner `..`. */
export function cleanName(name: string): string {
  const slashed = name.replace(/^"(.*)"$/s, "$1").replaceAll("\\", "/")
    // Windows' prefixes for long paths.
    .replace(/^\/\/\?\/UNC\//i, "//").replace(/^\/\/\?\/(?=[a-z]:)/i, "");
  const root = (SHARE.exec(slashed) ?? /^(?:[a-z]:)?\//i.exec(slashed))?.[0] ?? "";
  const parts: string[] = [];
  for (const part of slashed.slice(root.length).split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part === ".." ? root === "" : part !== "" && part !== ".") parts.push(part);
  }
  return root.toUpperCase() + parts.join("/");
}

/** `name` as seen from `folder`, cleaned. */
export function resolveName(folder: string, name: string): string {
  return cleanName(isAbsoluteName(name) || folder === "" ? name : `${folder}/${name}`);
}

/** Makes a name absolute, and keeps its `..`, which may step out of a link. */
export function anchorName(folder: string, name: string): string {
  // On Windows one slash stands for the root of the working folder's drive.
  const drive = /^[\\/](?![\\/])/.test(name) && /^[a-z]:/i.exec(folder)?.[0];
  return drive ? drive + name : isAbsoluteName(name) ? name : `${folder}/${name}`;
}

export function folderOf(cleaned: string): string {
  return resolveName(cleaned, "..");
}

export function baseOf(cleaned: string): string {
  return cleaned.slice(cleaned.lastIndexOf("/") + 1);
}

/** What is left of a name on a file system that ignores letter case and Unicode normalisation. */
export function foldName(name: string): string {
  return name.normalize("NFC").toLowerCase();
}

/** The folder that TeX ran in: what engines put before `/./`, or else the main file's. */
export function workingFolderOf(names: readonly string[]): string {
  const [main = ""] = names;
  for (const name of names) {
    const folder = /^(.*?)[\\/]\.[\\/]/s.exec(name)?.[1];
    const isOfSameSystem = isAbsoluteName(name) && isWindowsName(name) === isWindowsName(main);
    if (folder !== undefined && isOfSameSystem) return cleanName(folder || "/");
  }
  return isAbsoluteName(main) ? folderOf(cleanName(main)) : "";
}
