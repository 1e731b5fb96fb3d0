/** An object whose values are each made when they are first read. Spreading it reads them all. */
export function lazily<T extends object>(makers: { [Key in keyof T]-?: () => T[Key] }): T {
  const target = {} as T;
  for (const key of Object.keys(makers) as Array<keyof T>) {
    const set = (value: T[keyof T]): T => Object.defineProperty(target, key, { value, writable: true });
    const get = (): T[keyof T] => set(makers[key]())[key];
    Object.defineProperty(target, key, { get, set, enumerable: true, configurable: true });
  }
  return target;
}
