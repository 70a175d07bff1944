interface Cache<Key, Value> {
  has(key: Key): boolean
  get(key: Key): Value | undefined
  set(key: Key, value: Value): unknown
}

/** The cache's value for a key, which is made on first use. */
export function remember<Key, Value>(
  cache: Cache<Key, Value>,
  key: Key,
  make: (key: Key) => NoInfer<Value>,
): Value {
  if (!cache.has(key)) cache.set(key, make(key))
  return cache.get(key) as Value
}
