import { Container } from "inversify";
import type {
  Contribution,
  Defaults,
  ExtensionPoint,
  ExtensionPoints,
  Logger,
  Plugin,
  Services,
} from "../contracts/index.js";
import { InputError, type KeyPath } from "../errors.js";
import { didYouMean } from "../names.js";
import { checkContribution, checkPlugin, checkServiceNames } from "./check-plugin.js";
import { DEFAULT_SERVICES } from "./default-services.js";
import { EXTENSION_POINTS, POINT_NAMES, SERVICE_NAMES, tokens } from "./tokens.js";

export interface ScopeOptions {
  readonly plugins: readonly Plugin[];
  /** Replaces services for this run alone. */
  readonly services?: Partial<Services>;
}

/** The container of one run. Nothing is shared between two scopes. */
export class Scope {
  readonly services: Services;
  readonly plugins: readonly Plugin[];
  readonly defaults?: Defaults;
  /** Every distinct warning that was logged. */
  readonly warnings: string[] = [];
  private readonly container = new Container();
  private readonly owners = new Map<Contribution, string>();

  constructor(options: ScopeOptions) {
    this.plugins = [...new Set(options.plugins)];
    this.plugins.forEach((plugin, index) => checkPlugin(plugin, `Entry ${index} of the plugins`));
    checkServiceNames(options.services ?? {});
    this.defaults = this.plugins.findLast((plugin) => plugin.defaults)?.defaults;

    // Services are settled first, so that the classes of a module are injected with the winning ones.
    this.bindServices(DEFAULT_SERVICES);
    const modules = this.plugins.map((plugin) => {
      this.bindServices(plugin.services);
      return this.loadModule(plugin, options.services);
    });
    this.bindServices(options.services);
    this.container.onActivation<Logger>(tokens.logger, (_, logger) => this.collecting(logger));
    this.plugins.forEach((plugin, index) => this.bindContributions(plugin, modules[index]));

    // A copy takes the services that there are, and does not fail on the others.
    const getters = SERVICE_NAMES.map(
      (name) =>
        [name, { get: () => this.service(name), enumerable: this.container.isBound(tokens[name]) }] as const,
    );
    this.services = Object.defineProperties({}, Object.fromEntries(getters)) as Services;
  }

  list<Point extends ExtensionPoint>(point: Point): ExtensionPoints[Point][] {
    return [...this.owners.keys()].filter(
      (entry): entry is ExtensionPoints[Point] => this.lookUp(point, entry.name) === entry,
    );
  }

  /** Throws `InputError`, with the nearest known name, if there is none. */
  find<Point extends ExtensionPoint>(point: Point, name: string, path?: KeyPath): ExtensionPoints[Point] {
    const entry = this.lookUp(point, name);
    if (entry) return entry;
    const known = this.list(point).map((other) => other.name);
    throw new InputError(`Unknown ${EXTENSION_POINTS[point]} "${name}".${didYouMean(name, known)}`, {
      path,
      offset: 0,
    });
  }

  /** The name of the plugin that brought a contribution. */
  ownerOf(contribution: Contribution): string {
    return this.owners.get(contribution) ?? "";
  }

  private lookUp<Point extends ExtensionPoint>(
    point: Point,
    name: string,
  ): ExtensionPoints[Point] | undefined {
    return this.container.get<ExtensionPoints[Point]>(keyOf(point, name), { optional: true });
  }

  private service(name: keyof Services): unknown {
    if (!this.container.isBound(tokens[name]))
      throw new InputError(`No plugin provides the service "${name}".`);
    return this.container.get(tokens[name]);
  }

  private collecting(logger: Logger): Logger {
    return {
      info: (message) => logger.info(message),
      warn: (message) => {
        if (this.warnings.includes(message)) return;
        this.warnings.push(message);
        logger.warn(message);
      },
    };
  }

  private bindServices(services: Partial<Services> = {}): void {
    for (const name of SERVICE_NAMES) {
      if (services[name]) this.container.rebind(tokens[name]).toConstantValue(services[name]);
    }
  }

  /** A module gets a child container, so that its bindings can be told from other plugins'. */
  private loadModule(plugin: Plugin, replaced: Partial<Services> = {}): Container | undefined {
    const { module } = plugin;
    if (!module) return undefined;
    const child = new Container({ parent: this.container, defaultScope: "Singleton" });
    blaming(plugin, () => child.load(module));
    for (const name of SERVICE_NAMES.filter((service) => child.isCurrentBound(tokens[service]))) {
      if (replaced[name]) child.unbind(tokens[name]);
      else
        this.container
          .rebind(tokens[name])
          .toDynamicValue(() => child.get(tokens[name]))
          .inSingletonScope();
    }
    return child;
  }

  private bindContributions(plugin: Plugin, module?: Container): void {
    for (const point of POINT_NAMES) {
      const injected = module?.isCurrentBound(tokens[point])
        ? blaming(plugin, () => module.getAll<Contribution>(tokens[point]))
        : [];
      for (const entry of [...(plugin[point] ?? []), ...injected]) {
        checkContribution(plugin.name, point, entry);
        const rival = this.container.isBound(keyOf(point, entry.name)) && this.lookUp(point, entry.name);
        if (rival) {
          throw new InputError(
            `The plugins "${this.ownerOf(rival)}" and "${plugin.name}" both bring the ${EXTENSION_POINTS[point]} ` +
              `"${entry.name}". Rename one of them, or leave one plugin out.`,
          );
        }
        this.container.bind(keyOf(point, entry.name)).toConstantValue(entry);
        this.owners.set(entry, plugin.name);
      }
    }
  }
}

function keyOf(point: ExtensionPoint, name: string): symbol {
  return Symbol.for(`morphogen.${point}.${name}`);
}

function blaming<Result>(plugin: Plugin, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new InputError(`The inversify module of the plugin "${plugin.name}" failed: ${reason}`, { cause });
  }
}

export function createScope(options: ScopeOptions): Scope {
  return new Scope(options);
}
