/** A compiled CommonJS package's default export. Node hands over the whole module; some loaders unwrap it. */
export function defaultExport<T>(module: { default: T }): T {
  return module.default ?? (module as T);
}
