// The one component that Streamlit knows. It hands over to the module that the data names.

/** @param {import("./types.js").Mounting} mounting */
export default async function mount(mounting) {
  const data = JSON.parse(new TextDecoder().decode(mounting.data));
  return (await import(`./${data.module}.js`)).default(mounting, data);
}
