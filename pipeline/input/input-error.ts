/** The user's input or usage is at fault. The command prints the message alone and exits with status 2. */
export class InputError extends Error {
  override readonly name = "InputError";
}
