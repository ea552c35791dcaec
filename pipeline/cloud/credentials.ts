export interface Credentials {
  accessKeyId: string;
  accessKeySecret: string;
  securityToken?: string;
  /** The providers of the standard chain that gave them, such as `default/env`. */
  providerName?: string;
}

/** Asked before every attempt, so that temporary credentials can be renewed. */
export type CredentialSource = () => Promise<Credentials>;

/** An assumed role. */
export interface Session {
  credentials: CredentialSource;
  /** A request sent at this time was refused for an expired token, whatever this machine's clock says. */
  expired(sentAt: number): void;
}
