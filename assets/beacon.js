export function render({ model, view }) {
  // Panel's link sends the kernel's own changes back to it, where a late one undoes a newer one.
  const link = view.model.document.roots().find((root) => root.type.endsWith(".CommManager"));
  if (link) {
    const send = link._document_changed.bind(link);
    link._document_changed = (event) => event.sync !== false && send(event);
  }
  setTimeout(() => model.send_msg({}));
}
