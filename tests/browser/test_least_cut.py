"""The drawing and the least cut, as a user meets them."""

import csv
from pathlib import Path

import networkx as nx
from playwright.sync_api import expect

SAMPLES = Path(__file__).parents[2] / "sample_graphs"

# The middle of the edge that is drawn last, the names in bold, and how many edges are crossed out.
_TOP_EDGE = """() => {
  const view = [...Bokeh.index.all_views()].find((v) => v.model.renderers?.some?.((r) => r.name === "names"));
  const data = (name) => view.model.renderers.find((r) => r.name === name).data_source.data;
  const [edges, names, box] = [data("edges"), data("names"), view.canvas_view.el.getBoundingClientRect()];
  const at = (x, y) => [box.left + view.frame.x_scale.compute(x), box.top + view.frame.y_scale.compute(y)];
  const middle = (a) => (edges[a + "0"].at(-1) + 3 * edges[`c${a}0`].at(-1) + 3 * edges[`c${a}1`].at(-1) + edges[a + "1"].at(-1)) / 8;
  const bold = names.label.filter((_, i) => names.style[i] === "bold");
  return { middle: at(middle("x"), middle("y")), bold, crosses: data("arrows").marker.filter((m) => m === "x").length };
}"""  # noqa: E501


def test_a_least_cut_by_keyboard(app, url):
    graph, page = nx.read_graphml(SAMPLES / "imports.graphml"), app.page
    app.visit(f"{url}/?sample=imports&tab=ranking").sees("most (37)")
    page.wait_for_function(f"({_TOP_EDGE})().bold.sort().join() === 'utils.log,web.routes'")
    app.point_at("label", "utils.log")
    page.mouse.click(*page.evaluate(_TOP_EDGE)["middle"])
    app.sees("Avoid it")
    expect(page.locator(".picture").get_by_text("utils.log → web.routes")).to_be_visible()

    app.tab_to("combobox", "Draw").type("in layers")
    app.sees("3 of 47 edges run back")
    app.tab_to("button", "Break every cycle").press("Enter")
    app.sees("breaks every cycle of any length").sees("It is proved that no fewer will do")
    page.wait_for_function(f"({_TOP_EDGE})().crosses === 3")
    expect(page.get_by_role("button", name="Save the cut")).to_be_focused()
    with page.expect_download() as waiting:
        page.keyboard.press("Enter")
    with open(waiting.value.path(), encoding="utf-8-sig") as file:
        graph.remove_edges_from((row["source"], row["target"]) for row in csv.DictReader(file))
    assert graph.number_of_edges() == 44 and nx.is_directed_acyclic_graph(graph)
    app.sees("No edge that is counted runs back")
    assert app.axe_faults() == []

    app.tab_to("button", "Undo the cut").press("Enter")
    app.sees("3 of 47 edges run back")
    page.wait_for_function(f"({_TOP_EDGE})().crosses === 0")
    expect(page.get_by_text("Least cut")).to_have_count(0)
