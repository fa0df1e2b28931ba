// Completes the package in the current folder for its tarball. No build in the workspace needs this.
import { addCommonJs } from './bundling/commonjs.mjs';
import { manifestOf } from './bundling/options.mjs';

await addCommonJs('.', manifestOf('.'));
