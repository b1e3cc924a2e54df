// The live page's buttons, which have the feeder make real clients.

/**
 * The feeder answers with its clients' names, and on a second line any reason for a refusal.
 * @param {string} [order] with none, it only asks for the names
 */
async function orderClient(order) {
  const response = await (
    order ? fetch(`/clients/${order}`, { method: "POST" }) : fetch("/clients")
  ).catch(() => undefined);
  if (!response) return "The server has stopped.";
  const [names, refusal] = (await response.text()).split("\n");
  const choice = byId("client");
  const known = [...choice.children].map((option) => option.getAttribute("value"));
  const chosen = [...names].find((name) => !known.includes(name)) ?? choice.value;
  choice.replaceChildren(
    ...[...names].map((name) => new Option(`Client ${name}`, name, false, name === chosen)),
  );
  choice.hidden = !names;
  for (const button of byId("orders").children) button.ariaDisabled = String(!names);
  return refusal;
}

/**
 * One for each listener. They are made again only if those change, so that they keep the focus.
 * @param {State} state
 */
function drawConnectButtons({ sample, services }) {
  const listeners = sample?.sockets.filter(({ peer }) => !peer).map(({ port }) => port);
  const ports = [...new Set(listeners ?? services.keys())].filter((port) => port !== "unix");
  if (byId("connect").dataset.ports === ports.join()) return;
  byId("connect").dataset.ports = ports.join();
  byId("connect").replaceChildren(
    ...ports.map((port) => {
      const words =
        ports.length > 1 ? `Connect to ${services.get(port) ?? port}` : "Connect a client";
      return Object.assign(element("button", "", words), { value: `connect/${port}` });
    }),
  );
}

/** @param {Player} player */
function connectClientButtons(player) {
  byId("clients").onclick = async ({ target }) => {
    if (!(target instanceof HTMLButtonElement) || target.ariaDisabled === "true") return;
    const name = target.parentElement === byId("orders") ? `/${byId("client").value}` : "";
    // Playing is slower than the server, so the effect could otherwise be half a minute away.
    player.goTo(player.end);
    player.play();
    tell(await orderClient(target.value + name));
  };
}
