import { STORE_KINDS, STORES } from "../catalogue/stores.js";
import { GbxError } from "../errors.js";
import { suggest } from "../suggest.js";

type Texts = Readonly<Record<string, string>>;

const NAMES = STORE_KINDS.flatMap((kind) => STORES[kind].options);
const AZURE_NAME = /^(fs\.azure\..+?)(\.[a-z0-9]+\.dfs\..+)?$/;

export const isStoreOption = (name: string): boolean => /^fs\.(s3a?|azure|gs)\./i.test(name);

/** Where an object store is and how to sign in to it. Inspecting or printing it shows none of that. */
export class StoreOptions {
  static readonly none = new StoreOptions({});

  readonly #values: Texts;

  private constructor(values: Texts) {
    this.#values = values;
  }

  /** The store options among `given`, whatever their names. */
  static among(given: Texts): StoreOptions {
    const entries = Object.entries(given).filter(([name]) => isStoreOption(name));
    return new StoreOptions(Object.fromEntries(entries.map(([name, value]) => [name.toLowerCase(), value])));
  }

  /** Parts a `gbx` format's options into the store's, which must be ones that both tiers honour, and the others. */
  static split(given: Texts): [StoreOptions, Texts] {
    const stores = StoreOptions.among(given);
    stores.#check();
    return [stores, Object.fromEntries(Object.entries(given).filter(([name]) => !isStoreOption(name)))];
  }

  /** For an argument that holds nothing else. */
  static of(given: Readonly<Record<string, string | boolean | undefined>> = {}): StoreOptions {
    const entries = Object.entries(given).filter(([, value]) => value !== undefined);
    const stores = new StoreOptions(
      Object.fromEntries(entries.map(([name, value]) => [name.toLowerCase(), `${value}`])),
    );
    stores.#check();
    return stores;
  }

  /** With the settings that Hadoop needs beside them, so that it uses these credentials and tries no others. */
  reveal(): Texts {
    const values = this.#values;
    return Object.assign({}, ...Object.keys(values).map((name) => implied(name, values)), values);
  }

  #check(): void {
    const unknown = Object.keys(this.#values).find((name) => !NAMES.includes(AZURE_NAME.exec(name)?.[1] ?? name));
    if (unknown !== undefined) throw new GbxError(`There is no store option "${unknown}". ${suggest(unknown, NAMES)}`);
    if ("fs.s3a.access.key" in this.#values !== "fs.s3a.secret.key" in this.#values) {
      throw new GbxError("The options fs.s3a.access.key and fs.s3a.secret.key go together. Give both, or neither.");
    }
  }
}

function implied(option: string, values: Texts): Texts {
  const [, name = option, account = ""] = AZURE_NAME.exec(option) ?? [];
  const authType = `fs.azure.account.auth.type${account}`;
  switch (name) {
    case "fs.s3a.access.key": {
      const kind = values["fs.s3a.session.token"] ? "Temporary" : "Simple";
      return { "fs.s3a.aws.credentials.provider": `org.apache.hadoop.fs.s3a.${kind}AWSCredentialsProvider` };
    }
    case "fs.s3a.endpoint":
      return { "fs.s3a.path.style.access": String(!values[option].includes(".amazonaws.com")) };
    case "fs.azure.account.key":
      return { [authType]: "SharedKey" };
    case "fs.azure.sas.fixed.token":
      return { [authType]: "SAS" };
    case "fs.azure.account.oauth2.client.secret": {
      const provider = "org.apache.hadoop.fs.azurebfs.oauth2.ClientCredsTokenProvider";
      return { [authType]: "OAuth", [`fs.azure.account.oauth.provider.type${account}`]: provider };
    }
    case "fs.gs.auth.service.account.json.keyfile":
      return { "fs.gs.auth.type": "SERVICE_ACCOUNT_JSON_KEYFILE" };
    default:
      return {};
  }
}
