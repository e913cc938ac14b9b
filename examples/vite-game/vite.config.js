import anselme from "anselme-ts/vite";

export default {
  plugins: [anselme({ host: "host.ans", translations: ["fr.po"] })],
};
