// The list of conditions, the menu that adds one, and the form of the one being changed.
// Everything that a user wrote is set as text.
function element(parent, tag, properties = {}, attributes = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  parent?.appendChild(made);
  return made;
}

function button(parent, className, textContent, onclick, attributes) {
  return element(parent, "button", { type: "button", className, textContent, onclick }, attributes);
}

// A select would add its first entry at the first arrow key, so this is a menu of buttons.
function adder(parent, choose) {
  const opener = button(parent, "add", "Add a condition", null, { "aria-haspopup": "menu" });
  const menu = element(parent, "div", { className: "menu", popover: "auto" }, { role: "menu" });
  menu.ariaLabel = "Conditions to add";
  opener.popoverTargetElement = menu;
  const close = () => (menu.hidePopover(), opener.focus());
  menu.onbeforetoggle = ({ newState }) => {
    const { left, top, bottom, width } = opener.getBoundingClientRect();
    const isBelow = innerHeight - bottom >= Math.min(top, 32 * menu.children.length + 20);
    opener.ariaExpanded = newState === "open";
    Object.assign(menu.style, {
      inset: isBelow ? `${bottom}px auto auto ${left}px` : `auto auto ${innerHeight - top}px ${left}px`,
      width: `${width}px`,
      maxHeight: `${(isBelow ? innerHeight - bottom : top) - 8}px`,
    });
  };
  let typed = "";
  let typedAt = 0;
  menu.onkeydown = (event) => {
    const items = [...menu.children];
    const at = items.indexOf(event.target);
    const moves = { ArrowDown: (at + 1) % items.length, ArrowUp: at - 1, Home: 0, End: -1 };
    if (event.timeStamp - typedAt > 1000) typed = "";
    // Inside a shadow root, the browser does not give the focus back by itself.
    if (event.key === "Tab" || event.key === "Escape") return close();
    if (event.key in moves) {
      items.at(moves[event.key]).focus();
    } else if (event.key.length === 1 && (typed || event.key !== " ") && !event.ctrlKey && !event.metaKey) {
      [typed, typedAt] = [typed + event.key.toLowerCase(), event.timeStamp];
      items.find((item) => item.textContent.toLowerCase().startsWith(typed))?.focus();
    } else return;
    event.preventDefault();
  };
  let shown = "";
  function offer(entries) {
    if (shown === (shown = JSON.stringify(entries))) return;
    const item = ([name, title], place) => {
      const own = button(null, "", title, () => ((typed = ""), close(), choose(name)), { role: "menuitem" });
      return Object.assign(own, { autofocus: place === 0 });
    };
    menu.replaceChildren(...entries.map(item));
    opener.disabled = !entries.length;
  }
  opener.ariaExpanded = false;
  return { opener, offer };
}

function input(parent, { label, value, placeholder, options, is_list }) {
  const box = element(parent, "label", { className: is_list ? "entry list" : "entry" });
  element(box, "span", { textContent: label });
  const tag = options.length ? "select" : is_list ? "textarea" : "input";
  const own = element(box, tag, { ariaLabel: label, spellcheck: false }, { "aria-describedby": "fault help" });
  if (options.length) own.className = "bk-input";
  else Object.assign(own, { placeholder, autocomplete: "off" });
  own.append(...options.map((option) => new Option(option, option)));
  own.value = value;
  return own;
}

function editor({ key, name, title, help, boxes }, send) {
  const form = element(null, "form", { ariaLabel: title, noValidate: true });
  element(form, "p", { className: "title", textContent: title });
  const grid = element(form, "div", { className: "boxes" });
  const inputs = boxes.map((box) => input(grid, box));
  const fault = element(form, "p", { id: "fault", className: "fault" }, { role: "alert" });
  const absent = element(form, "p", { className: "note absent", tabIndex: 0 });
  element(form, "p", { id: "help", className: "note", textContent: help });
  const buttons = element(form, "div", { className: "buttons" });
  let isChanged = false;
  function act(action) {
    isChanged = false;
    send({ action, name, texts: inputs.map((own) => own.value) });
  }
  element(buttons, "button", { textContent: "Apply" });
  const cancel = button(buttons, "", "Cancel", () => act("cancel"));
  // Safari gives no focus to a button that is clicked, which would pass for leaving the form.
  cancel.onmousedown = (event) => event.preventDefault();
  form.onsubmit = (event) => (event.preventDefault(), act("apply"));
  form.oninput = () => (isChanged = true);
  form.addEventListener("focusout", ({ relatedTarget }) => {
    if (isChanged && !form.contains(relatedTarget) && document.hasFocus()) act("leave");
  });
  form.onkeydown = (event) => {
    const isEntered = event.key === "Enter" && event.target.tagName === "TEXTAREA" && (event.ctrlKey || event.metaKey);
    if (event.key === "Escape" || isEntered) act(isEntered ? "apply" : "cancel");
  };
  function mark(wrong, row) {
    if (fault.textContent !== (wrong?.text ?? "")) fault.textContent = wrong?.text ?? "";
    absent.textContent = row?.absent ? `Not in this graph: ${row.absent}` : "";
    inputs.forEach((own) => (own.ariaInvalid = own.ariaLabel === wrong?.label));
    if (wrong && form.matches(":focus-within")) inputs.find((own) => own.ariaInvalid === "true")?.focus();
  }
  const first = inputs.find((own) => own.tagName !== "SELECT") ?? inputs[0];
  return { key, name, form, first, mark };
}

function row({ name, text, help, has_form, fault, note }, send) {
  const item = element(null, "div", { className: "row" });
  const chip = element(item, "div", { className: fault ? "chip wrong" : "chip" });
  if (has_form) button(chip, "text", text, () => send({ action: "edit", name }), { "aria-label": `Change: ${text}`, id: `edit-${name}`, title: "Change it" });
  else element(chip, "span", { className: "text", textContent: text, title: help });
  button(chip, "remove", "", () => send({ action: "remove", name }), { "aria-label": `Remove: ${text}`, id: `remove-${name}`, title: "Remove it" });
  if (fault) element(item, "p", { className: "fault", textContent: fault });
  if (note) element(item, "p", { className: "note", textContent: note });
  return item;
}

export function render({ model }) {
  const send = (message) => model.send_msg(message);
  const box = element(null, "div", { className: "conditions" }, { role: "group" });
  const title = element(box, "p", { className: "caption" });
  const [above, slot, below] = [0, 1, 2].map(() => element(box, "div"));
  const { opener, offer } = adder(box, (name) => send({ action: "add", name }));
  let open = null;
  let shownRows = "";

  function show() {
    const { title: noun, rows, menu, form } = model.content;
    const focused = box.querySelector(":focus");
    const left = open?.name;
    box.ariaLabel = `Which ${noun}`;
    title.textContent = rows.length || form ? box.ariaLabel : "";
    offer(menu);
    // The form stands in its row's place. It is never rebuilt while open, so typing is not lost.
    const place = rows.findIndex(({ name }) => name === form?.name);
    if (shownRows !== (shownRows = JSON.stringify([rows, place]))) {
      const made = rows.map((own) => row(own, send));
      above.replaceChildren(...(place < 0 ? made : made.slice(0, place)));
      below.replaceChildren(...(place < 0 ? [] : made.slice(place + 1)));
    }
    if (form?.key !== open?.key) {
      open = form && editor(form, send);
      slot.replaceChildren(...(open ? [open.form] : []));
      open?.first.focus();
      open?.form.scrollIntoView({ block: "nearest" });
    }
    open?.mark(form.fault, rows[place]);
    if (focused && !focused.isConnected && !box.querySelector(":focus")) {
      (box.querySelector(`#${focused.id || `edit-${left}`}`) ?? opener).focus();
    }
  }
  model.on("content", show);
  show();
  return box;
}
