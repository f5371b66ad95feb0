// Loaded into a run with --import, to print the most memory that it held, in megabytes.
process.on("exit", () => console.log(`megabytes ${process.resourceUsage().maxRSS / 1024}`));
