export default { debug: true };
