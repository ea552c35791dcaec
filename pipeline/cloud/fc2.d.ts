declare module "@alicloud/fc2" {
  interface Options {
    accessKeyID: string;
    accessKeySecret: string;
    securityToken?: string;
    region: string;
    secure: boolean;
    endpoint: string;
    timeout: number;
  }

  export default class Client {
    constructor(accountId: string, options: Options);
    /** `data` is parsed when the reply is labelled JSON. */
    invokeFunction(
      service: string,
      name: string,
      event: string,
      headers: Record<string, string>,
    ): Promise<{ data: unknown }>;
  }
}
