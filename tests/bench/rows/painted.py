"""Maps of painted art."""
from drawings import TOLERANCE, clip_art, write_svg
from trial import Failure, measure, row

PLAIN = "a plain `insert`"


def confetti(trial, count):
    """Discs that lie some five deep, of even density. Every third is translucent."""
    random, side = trial.random, 28 * count ** 0.5
    return write_svg(trial, (f'<circle cx="{random.uniform(0, side):.3f}" cy="{random.uniform(0, side):.3f}" '
                             f'r="{random.uniform(10, 60):.3f}" fill="#{random.getrandbits(24):06x}" '
                             f'fill-opacity="{1 if k % 3 else 0.5}"/>' for k in range(count)), 'stroke="black"')


def beside_plain(trial, svg, keys):
    shown, plain = measure(trial.through(svg, f"{keys}, visible: true"), trial.through(svg, keys))
    if not 0 < shown.field("filled") <= shown.field("faces") <= plain.field("faces"):
        raise Failure(f"{shown.field('filled')} of {shown.field('faces')} faces are filled, and all are {plain.field('faces')}")
    return shown, plain


@row("`insert` with `visible`, 5,000 painted discs", PLAIN)
def visible_discs(trial):
    return beside_plain(trial, confetti(trial, 5000), f"op: insert, tolerance: {TOLERANCE}")


@row("`insert` with `visible`, large clip art", PLAIN)
def visible_clip_art(trial):
    return beside_plain(trial, clip_art(trial), "op: insert")


@row("`insert` with `visible`, 50,000 painted discs", "a tenth of them")
def tenfold_visible(trial):
    keys = f"op: insert, tolerance: {TOLERANCE}, visible: true"
    return measure(*(trial.through(confetti(trial, count), keys) for count in (50_000, 5000)))
