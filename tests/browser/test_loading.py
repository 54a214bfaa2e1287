"""What the user does while the page is still drawing itself."""

from playwright.sync_api import expect

# Keeps back the browser's word that the page is drawn. A message goes out in three frames.
SLOW_TO_DRAW = """
  const send = WebSocket.prototype.send, frames = [];
  WebSocket.prototype.send = function (frame) {
    if (frames.push(frame) < 3) return;
    const message = frames.splice(0);
    const deliver = () => message.forEach((part) => send.call(this, part));
    if (frame.includes("document_ready")) window.finishDrawing = deliver;
    else deliver();
  };
"""


def test_changes_and_clicks_take_full_effect_once_the_page_is_drawn(app, url):
    app.page.add_init_script(SLOW_TO_DRAW)
    app.visit(f"{url}/?generate=complete&size=4&length=4", until="What to count")
    app.choose("What to count", "Paths")
    app.fill("Length", 2)
    app.tab("File")
    app.page.wait_for_timeout(700)  # For the server to hear of them.
    app.page.evaluate("finishDrawing()")
    app.sees("How it was read").tab("Counts")
    app.shows_counts(6, 12)
    expect(app.page.get_by_label("From", exact=True)).to_be_visible()
    app.page.wait_for_url("**mode=paths*")
