"""What is wrong with the screen as it stands: words clipped, or panels off it or on each other."""

from itertools import combinations

from tests.field_app.driver import ScrollView, Tile, Window

SMALLEST_TILE = 48


def faults(driver):
    found, visible = [], []
    for panel in driver.panels():
        name = panel.text or panel.caption or panel.detail or panel.icon
        left, bottom, right, top = box = _box(panel)
        if panel.is_cut_short:
            found.append(f"clipped: {name}")
        if isinstance(panel, Tile) and panel.action and min(panel.size) < SMALLEST_TILE - 0.5:
            found.append(f"too small to tap: {name}")
        if area := scroller(panel):
            frame = _box(area)
            if isinstance(panel, Tile) and (panel.instant or panel.counts):
                found.append(f"counts as it scrolls: {name}")
            if area.height < min(SMALLEST_TILE, area.children[0].height):
                found.append(f"no room to scroll: {name}")
            box = (left, max(bottom, frame[1]), right, min(top, frame[3]))
            if box[1] >= box[3]:
                continue
        if min(box) < -1 or box[2] > Window.width + 1 or box[3] > Window.height + 1:
            found.append(f"off the screen: {name}")
        visible.append((name, box))
    for (one, a), (other, b) in combinations(visible, 2):
        if min(a[2], b[2]) - max(a[0], b[0]) > 1 and min(a[3], b[3]) - max(a[1], b[1]) > 1:
            found.append(f"overlap: {one} and {other}")
    return found


def _box(widget):
    return (*widget.to_window(*widget.pos), *widget.to_window(widget.right, widget.top))


def scroller(widget):
    while widget is not Window and not isinstance(widget, ScrollView):
        widget = widget.parent
    return None if widget is Window else widget
