export const fileName = (path: string): string => path.slice(path.search(/[^/\\]*$/));

export const stemOf = (path: string): string => fileName(path).replace(/\.[^.]*$/, "");

/** In lower case, without the dot. */
export const extensionOf = (path: string): string => /\.([^./\\]*)$/.exec(path)?.[1].toLowerCase() ?? "";
