#!/usr/bin/env node
import { createRequire } from 'node:module';
import type * as Program from './run.js';

// For a quick start, the build bundles run.ts, and makes one compiled file of render-main.ts.
const bundled = '../start/run.mjs';
if (process.argv[2] === 'render') createRequire(import.meta.url)('./render.cjs');
else await ((await import(bundled)) as typeof Program).run();
