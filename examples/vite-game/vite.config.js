import anselme from "anselme-ts/vite";

export default {
  plugins: [anselme()],
};
