/** The release's number, since the core cannot read `package.json`. A test keeps the two equal. */

export const version = "0.1.0";
