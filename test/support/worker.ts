// Mocha's workers report in JSON, so one failure that holds a bigint would lose the results of its whole
// file. BigInt.prototype.toJSON would mend that too, but would hide the same fault in the code under test.
const report = process.send?.bind(process);
const showBigint = (_: string, value: unknown) => (typeof value === "bigint" ? `${value}n` : value);

if (report) process.send = (message: unknown) => report(JSON.parse(JSON.stringify(message, showBigint)));
