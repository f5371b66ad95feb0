import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../../test/support/tools.js";
import { studioServer } from "../src/server/server.js";

async function serve(model = "domain: { type: file, path: a.msh }\nparameters: { data: private.txt }") {
  const folder = scratchFolder({
    "site/index.html": "<body></body>",
    "site/pictures/a.png": "picture",
    "model.yaml": model,
    "a.msh": "mesh",
    "private.txt": "private",
  });
  const server = studioServer(join(folder, "site"), join(folder, "model.yaml"));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  async function ask(path, options = {}) {
    const sent = request({ host: "127.0.0.1", port: server.address().port, path, ...options }).end();
    const [response] = await once(sent, "response");
    return { status: response.statusCode, body: await text(response) };
  }
  const given = async () => JSON.parse(/id="given">(.*)<\/script>/.exec((await ask("/")).body)[1]);
  return { folder, ask, given };
}

test("the page holds the model as it now is, and only the files that it names", async () => {
  const { folder, given } = await serve();
  expect((await given()).files).toEqual({ "a.msh": btoa("mesh") });
  writeFileSync(join(folder, "model.yaml"), "domain: { path: missing.msh, file: site");
  expect(await given()).toEqual({
    name: "model.yaml",
    text: "domain: { path: missing.msh, file: site",
    files: {},
  });
});

test("a model that has gone is reported, and the server goes on", async () => {
  const { folder, ask } = await serve();
  rmSync(join(folder, "model.yaml"));
  expect(await ask("/")).toEqual({ status: 500, body: expect.stringMatching(/no such file/) });
  expect(await ask("/pictures/a.png?again")).toEqual({ status: 200, body: "picture" });
});

test("nothing else is served, and nothing is taken", async () => {
  const { ask } = await serve();
  for (const path of [
    "/private.txt",
    "/../private.txt",
    "/%2e%2e/private.txt",
    "/model.yaml",
    "/pictures",
    "/%",
  ])
    expect((await ask(path)).status, path).toBe(404);
  expect((await ask("/", { method: "POST" })).status).toBe(405);
});

test.each([
  ["localhost", 200],
  ["LOCALHOST:1952", 200],
  ["[::1]:80", 200],
  ["studio.invalid", 403],
  ["localhost.studio.invalid", 403],
  ["127.0.0.1.studio.invalid:1952", 403],
])("the host name %s gets %i", async (host, status) => {
  const { ask } = await serve();
  expect((await ask("/", { headers: { host } })).status).toBe(status);
});
