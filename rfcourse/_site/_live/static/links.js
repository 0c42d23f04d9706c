// A figure's state in the page's address: #figure=KEY&v=1&state=JSON. The part after # reaches no
// server. Here the state is only text; _page/_states.py has the parameters check it.

import { add } from "./controls.js";
import { python } from "./python.js";

/** @typedef {import("./figure.js").Figure} Figure */

const VERSION = "1";

const fields = () => new URLSearchParams(location.hash.slice(1));

/** The key of the figure that the address names, if any. */
export const linkedKey = () => fields().get("figure");

/** Put a figure in the state that the address holds. @param {Figure} figure */
export function follow(figure) {
  if ((fields().get("v") ?? VERSION) === VERSION) {
    figure.act({ kind: "link", text: fields().get("state") ?? "" });
  } else {
    figure.say("The link was not followed. It was made by a newer edition of this site.");
  }
}

/** @param {Element} root The canvas's. */
export function addLinkButton(root) {
  const tools = /** @type {Element} */ (root.querySelector(".rf-tools"));
  const title = "Copy a link that opens this figure as it is now";
  return add(tools, "button", { type: "button", textContent: "Copy link", title });
}

/** @param {Figure} figure @param {string} key */
export async function copyLink(figure, key) {
  let link;
  try {
    await figure.drained;
    link = await python.call("figures.link", { id: figure.id });
  } catch (error) {
    return figure.say(/** @type {Error} */ (error).message);
  }
  const address = new URL(location.pathname, location.href);
  address.hash = `${new URLSearchParams({ figure: key, v: VERSION, state: link.text })}`;
  history.replaceState(null, "", address);
  const without = link.lacksFile ? " Your file is not in it." : "";
  try {
    await navigator.clipboard.writeText(address.href);
    figure.say(`The link is copied.${without}`);
  } catch {
    const code = Object.assign(document.createElement("code"), { textContent: address.href });
    figure.say(`Copy this link.${without} `, code);
  }
}
