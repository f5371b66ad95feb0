import { config } from "zod";

// zod would try to make code from text, which the page's policy forbids. This must come before any schema is made.
config({ jitless: true });
