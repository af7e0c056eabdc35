// Small helpers on lists and maps.

/**
 * The value under `key`, which `make` supplies the first time.
 * @template K, V
 * @param {Map<K, V>} map
 * @param {K} key
 * @param {() => V} make
 * @returns {V}
 */
export function entry(map, key, make) {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

/**
 * The values of those keys that the map has. A report may name what a cut-down page, or a newer revision, lacks.
 * @template K, V
 * @param {Map<K, V>} map
 * @param {Iterable<K>} keys
 * @returns {V[]}
 */
export function lookUp(map, keys) {
  return [...keys].flatMap((key) => map.get(key) ?? []);
}
