// What survives a reload. It is kept in this browser, under a key that differs for every problem.
export class Memory {
  // `isLost` says that the browser has refused to keep something.
  constructor(key) {
    Object.assign(this, { prefix: `geoptima:${key}:`, isLost: false });
  }

  read(name) {
    try {
      return JSON.parse(localStorage.getItem(this.prefix + name));
    } catch {
      return null;
    }
  }

  // Null removes the entry, so that a reset leaves nothing behind.
  write(name, value) {
    try {
      if (value === null) localStorage.removeItem(this.prefix + name);
      else localStorage.setItem(this.prefix + name, JSON.stringify(value));
    } catch {
      this.isLost = true;
    }
  }

  // Calls `changed()` when another tab writes the entry.
  watch(name, changed) {
    addEventListener("storage", (event) => event.key === this.prefix + name && changed());
  }
}
