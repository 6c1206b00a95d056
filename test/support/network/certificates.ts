import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

export interface Certificates {
  /** The file of the authority that signed `cert`. */
  readonly authority: string;
  readonly key: Buffer;
  readonly cert: Buffer;
}

/** A new private authority, and its certificate for some host names. */
export function makeCertificates(folder: string, names: readonly string[]): Certificates {
  const make = (name: string, ...more: string[]): void => {
    const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-keyout", `${name}.key`];
    const certificate = ["-x509", "-days", "2", "-subj", `/CN=test ${name}`, "-out", `${name}.pem`];
    execFileSync("openssl", ["req", ...key, ...certificate, ...more], { cwd: folder, stdio: "pipe" });
  };
  make("authority");
  const hosts = `subjectAltName=${names.map((name) => `DNS:${name}`).join(",")}`;
  make("server", "-CA", "authority.pem", "-CAkey", "authority.key", "-addext", hosts);
  const [key, cert] = ["server.key", "server.pem"].map((name) => readFileSync(join(folder, name)));
  return { authority: join(folder, "authority.pem"), key, cert };
}
