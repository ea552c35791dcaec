/** A script or style sheet, bundled for a browser by scripts/inline-bundle.mjs. */
declare module "*?inline-bundle" {
  const text: string;
  export default text;
}
