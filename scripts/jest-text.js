/** A jest transform: a file is imported as its text, as webpack's asset/source does. */
exports.process = (text) => ({ code: `module.exports = ${JSON.stringify(text)};` });
