// Loaded into a run with --require, to print the most memory that it held.
process.on("exit", () => console.error(`megabytes ${Math.ceil(process.resourceUsage().maxRSS / 1024)}`));
