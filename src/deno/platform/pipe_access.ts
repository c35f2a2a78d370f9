import { Buffer } from "node:buffer";
import { systemProgram } from "./windows_command.ts";

const ADVAPI = {
  GetTokenInformation: { parameters: ["isize", "u32", "buffer", "u32", "buffer"], result: "i32" },
  InitializeAcl: { parameters: ["buffer", "u32", "u32"], result: "i32" },
  AddAccessAllowedAce: { parameters: ["buffer", "u32", "u32", "u64"], result: "i32" },
  InitializeSecurityDescriptor: { parameters: ["buffer", "u32"], result: "i32" },
  SetSecurityDescriptorDacl: { parameters: ["buffer", "i32", "buffer", "i32"], result: "i32" },
  SetFileSecurityW: { parameters: ["buffer", "u32", "buffer"], result: "i32" },
} as const;

// Windows' own names and values.
const CURRENT_PROCESS_TOKEN = -4n;
const TOKEN_USER = 1;
const ACL_REVISION = 2;
const SECURITY_DESCRIPTOR_REVISION = 1;
const FILE_ALL_ACCESS = 0x1f01ff;
const DACL_SECURITY_INFORMATION = 4;

/** Ample for each of the structures, which hold one user at most. */
const BYTES = 256;

/**
 * Replaces a pipe's access list, which all its instances share. Deno leaves it at Windows' default,
 * under which everybody may connect for reading.
 */
export function restrictToUser(pipe: string): void {
  const library = Deno.dlopen(systemProgram("advapi32.dll"), ADVAPI);
  const api = library.symbols;
  const [token, list, descriptor] = [0, 1, 2].map(() => new BigUint64Array(BYTES / 8));
  const name = new Uint8Array(Buffer.from(`${pipe}\0`, "utf16le"));
  const isSet =
    api.GetTokenInformation(CURRENT_PROCESS_TOKEN, TOKEN_USER, token, BYTES, new Uint32Array(1)) &&
    api.InitializeAcl(list, BYTES, ACL_REVISION) &&
    // The token's record begins with a pointer to the user.
    api.AddAccessAllowedAce(list, ACL_REVISION, FILE_ALL_ACCESS, token[0]) &&
    api.InitializeSecurityDescriptor(descriptor, SECURITY_DESCRIPTOR_REVISION) &&
    api.SetSecurityDescriptorDacl(descriptor, 1, list, 0) &&
    api.SetFileSecurityW(name, DACL_SECURITY_INFORMATION, descriptor);
  library.close();
  if (!isSet) throw new Error("Windows did not accept its access list");
}
