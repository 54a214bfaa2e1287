// Cookies take no notice of ports, so the name does.
export function render({ model }) {
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `cyclescope-${location.port}=${model.key}; Path=/; SameSite=Lax${secure}`;
  return document.createElement("span");
}
