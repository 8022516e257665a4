// Moves a server's clock from outside, through libfaketime. So tokens have their real lives, and no test waits one out.
import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '../child-process.js';

/** Start the server with `env`. `skip(seconds)` then puts its clock forward. */
export function serverClock() {
  const file = path.join(temporaryFolder(), 'offset');
  let offset = 0;
  function skip(seconds) {
    offset += seconds;
    // The server reads the file at any moment, so it must never be half written.
    fs.writeFileSync(`${file}.new`, `+${offset}\n`);
    fs.renameSync(`${file}.new`, file);
  }
  skip(0);
  return {
    skip,
    file,
    env: {
      // The loader fills in $LIB with this machine's library folder.
      LD_PRELOAD: '/usr/$LIB/faketime/libfaketimeMT.so.1',
      FAKETIME_TIMESTAMP_FILE: file,
      FAKETIME_NO_CACHE: '1',
      FAKETIME_DONT_FAKE_MONOTONIC: '1',
      NO_FAKE_STAT: '1',
    },
  };
}
