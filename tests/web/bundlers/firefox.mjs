// Opens a page in Firefox, and prints its `window.result` as JSON. Run it where puppeteer-core is installed.
// usage: node firefox.mjs URL
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';

const puppeteer = createRequire(`${process.cwd()}/`)('puppeteer-core');
const browser = await puppeteer.launch({
  browser: 'firefox',
  executablePath: process.env.FIREFOX ?? execFileSync('sh', ['-c', 'command -v firefox-esr || command -v firefox']).toString().trim(),
  // With name lookups switched off, Firefox reaches only the numeric loopback address that it is given.
  // Proxy type 0 means no proxy, and TRR mode 5 switches off DNS over HTTPS.
  extraPrefsFirefox: { 'network.dns.disabled': true, 'network.proxy.type': 0, 'network.trr.mode': 5 },
  timeout: 200000,
});
try {
  const tab = await browser.newPage();
  await tab.goto(process.argv[2]);
  console.log(await tab.evaluate(async () => JSON.stringify(await window.result)));
} finally {
  await browser.close();
}
