// A Serverless Devs plugin. `s deploy` replaces all of a function's variables, and an audit that has lost its chat robot or
// its configuration falls silent and looks healthy. So a deployment that would drop one is stopped. No value is printed.
const { default: Client, Config, OpenApiRequest, Params } = require("@alicloud/openapi-client");

const WATCHED = /^RAM_AUDIT_(CONFIG|\w+_(URL|SECRET))$/;
/** Stands for no value, in s.yaml and in the functions. */
const UNSET = "none";
const TIMEOUT_MS = 10_000;

/** `s info` cannot serve here, as it leaves the variables out of its output in CI. */
async function deployedVariables({ props, getCredential }, functionName) {
  const { AccountID, AccessKeyID, AccessKeySecret, SecurityToken } = await getCredential();
  const address = process.env.RAM_AUDIT_ENDPOINT_FC || props.endpoint || `${AccountID}.${props.region}.fc.aliyuncs.com`;
  const { host, protocol } = new URL(address.includes("://") ? address : `https://${address}`);
  const config = new Config({
    accessKeyId: AccessKeyID,
    accessKeySecret: AccessKeySecret,
    securityToken: SecurityToken,
    endpoint: host,
    protocol: protocol.replace(":", ""),
    connectTimeout: TIMEOUT_MS,
    readTimeout: TIMEOUT_MS,
  });
  const params = new Params({
    action: "GetFunction",
    version: "2023-03-30",
    protocol: "HTTPS",
    method: "GET",
    pathname: `/2023-03-30/functions/${functionName}`,
    authType: "AK",
    style: "ROA",
    reqBodyType: "json",
    bodyType: "json",
  });
  const { body } = await new Client(config).callApi(params, new OpenApiRequest({}), {});
  return body.environmentVariables ?? {};
}

module.exports = async function keepSettings(inputs, { functionName }) {
  const deployed = await deployedVariables(inputs, functionName).catch(({ code = "no answer" }) => {
    // The error's message may quote the signed request.
    if (code !== "FunctionNotFound") {
      console.warn(
        `${functionName} could not be read (${code}). A robot that is not set for this deployment is dropped.`,
      );
    }
    return {};
  });
  const dropped = Object.keys(deployed).filter(
    (name) => WATCHED.test(name) && deployed[name] && deployed[name] !== UNSET && !process.env[name]?.trim(),
  );
  if (dropped.length === 0) return inputs;
  throw new Error(
    `This deployment would drop ${dropped.join(", ")} from ${functionName}. ` +
      `Set each in .env or the environment: to its value to keep it, or to ${UNSET} to remove it.`,
  );
};
