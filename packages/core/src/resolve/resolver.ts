import { sym } from "@morphogen/expr";
import * as z from "zod";
import type { Scope } from "../container/scope.js";
import type {
  Choice,
  ExtensionPoint,
  ExtensionPoints,
  Services,
  Slot,
  SlotContext,
} from "../contracts/index.js";
import type { KeyPath } from "../errors.js";
import { hashBytes } from "../hash.js";
import { checkAgainst } from "../schema/check.js";
import { Vocabulary, type Kind } from "./vocabulary.js";

const NO_OPTIONS = z.strictObject({});

export function splitSlot(slot: Slot): { type: string; keys: Record<string, unknown> } {
  if (typeof slot === "string") return { type: slot, keys: {} };
  const { type, ...keys } = slot;
  return { type, keys };
}

/** What every step of resolving one model file needs. */
export class Resolver {
  readonly vocabulary: Vocabulary;
  /** Paths as the file gives them, with the key under which each stands. */
  readonly paths: { readonly key: KeyPath; readonly given: string; readonly resolved: string }[] = [];
  /** A hash of each file that was read, by its key. */
  readonly fileHashes: Record<string, string> = {};

  constructor(
    readonly scope: Scope,
    private readonly file: string | undefined,
  ) {
    this.vocabulary = new Vocabulary(scope.services.random);
  }

  check<Value>(schema: z.ZodType<Value>, data: unknown, path: KeyPath): Value {
    return checkAgainst(schema, data, path, (text, at) => this.vocabulary.number(text, { path: at }));
  }

  find<Point extends ExtensionPoint>(point: Point, slot: Slot, path: KeyPath): ExtensionPoints[Point] {
    return typeof slot === "string"
      ? this.scope.find(point, slot, path)
      : this.scope.find(point, slot.type, [...path, "type"]);
  }

  choose<Point extends ExtensionPoint>(
    point: Point,
    slot: Slot,
    path: KeyPath,
  ): Choice<ExtensionPoints[Point]> {
    const contribution = this.find(point, slot, path);
    return {
      contribution,
      options: this.check(contribution.options ?? NO_OPTIONS, splitSlot(slot).keys, path),
    };
  }

  contextAt(path: KeyPath): SlotContext {
    const { vocabulary } = this;
    return {
      services: this.servicesAt(path),
      path,
      resolvePath: (given) => {
        const resolved = this.scope.services.files.resolve(given, this.file);
        this.paths.push({ key: path, given, resolved });
        return resolved;
      },
      formula: (text, names, key) => {
        const origin = { path: [...path, ...key] };
        const resolved = vocabulary.own.resolve(
          text,
          origin,
          new Map(names.map((name) => [name, sym(name)])),
        );
        const kinds = names.flatMap((name): Kind[] => [vocabulary.kindOf(name) ?? "parameter"]);
        return vocabulary.restrict(resolved, ["parameter", ...kinds], origin);
      },
      freeze: (formula) => vocabulary.freeze(formula),
    };
  }

  /** The run's services, with reads noted so that a restart can tell when a file has changed. */
  private servicesAt(path: KeyPath): Services {
    const { services } = this.scope;
    const files: Services["files"] = {
      resolve: (given, from) => services.files.resolve(given, from),
      read: async (file) => {
        const bytes = await services.files.read(file);
        const key = path.join(".");
        this.fileHashes[key] = (this.fileHashes[key] ?? "") + hashBytes(bytes);
        return bytes;
      },
    };
    return Object.create(services, { files: { value: files } }) as Services;
  }
}
