import CredentialModule from "@alicloud/credentials";
import { InputError } from "../input/input-error.js";
import { defaultExport } from "./commonjs.js";
import type { CredentialSource, Credentials } from "./credentials.js";
import { messageOf } from "./failure.js";

const NO_CREDENTIALS =
  "no usable Alibaba Cloud credentials: set ALIBABA_CLOUD_ACCESS_KEY_ID and ALIBABA_CLOUD_ACCESS_KEY_SECRET, " +
  "or run `aliyun configure`";
const BAD_PROFILE = "~/.aliyun/config.json is not valid JSON";

export function credentialChain(): CredentialSource {
  const Chain = defaultExport(CredentialModule);
  let chain = new Chain();
  let pending: Promise<Credentials> | undefined;

  async function ask(): Promise<Credentials> {
    try {
      const { accessKeyId = "", accessKeySecret = "", securityToken, providerName } = await chain.getCredential();
      return { accessKeyId, accessKeySecret, securityToken, providerName };
    } catch (error) {
      // A chain that has failed once tries only its last provider from then on.
      chain = new Chain();
      // The library's message may hold a whole profile file, so nothing of it is passed on.
      const badProfile = /parse aliyun cli config/.test(messageOf(error));
      throw new InputError(badProfile ? `${NO_CREDENTIALS} (${BAD_PROFILE})` : NO_CREDENTIALS);
    } finally {
      pending = undefined;
    }
  }

  // The chain remembers a provider before that has answered, so two questions at once would mislead it.
  return () => {
    pending ??= ask();
    return pending;
  };
}
