"""A reduced record as a sheet: the results, the plots, the cycles and the method."""

from collections.abc import Callable, Iterable, Iterator

from rcnb._version import __version__
from rcnb.core.errors import InputError, unknown
from rcnb.core.text import Text, figures
from rcnb.graphics.chart import Chart
from rcnb.records import plots
from rcnb.records.view import RecordView
from rcnb.views import markdown as md
from rcnb.views.blocks import Document

MOST_ROWS = 200


def _cycles(view: RecordView) -> Iterator[str | Chart]:
    record, say = view.record, view.say
    yield plots.history(view)
    if not record.cycles:
        yield say("The record has no cycle.", "この記録にはサイクルがない。")
        return
    header, rows = view.cycle_table(MOST_ROWS)
    headings = [md.label(heading).replace(" [", "<br>[") for heading in header]
    yield md.table(headings, "r" * len(header), ([md.literal(row[0]), *row[1:]] for row in rows))
    if len(record.cycles) > MOST_ROWS:
        yield say(
            Text(
                "These are the first {most} cycles. A report's cycles.csv has them all.",
                "最初の {most} サイクルを示す。全サイクルは cycles.csv にある。",
            ).fill(most=MOST_ROWS)
        )
    yield from map(md.literal, view.cycle_notes())
    for quantity in (view.stiffness, view.energy, view.damping):
        if sum(cycle[quantity.key] is not None for cycle in record.cycles) > 1:
            yield f"### {quantity.label}"
            yield plots.chart(quantity.key, view)


def _bulging(view: RecordView) -> Iterator[str]:
    say, bulging = view.say, view.record.bulging
    if bulging is None:
        return
    Q_u, h = say.amount(bulging["Q_u"], "kN"), say.amount(bulging["h"], "mm")
    theta, energy = say.amount(bulging["theta"], "deg"), view.energy.amount(view.record.energy)
    strain = f"**ε_x = {figures(bulging['eps_x'])}**"
    paragraphs = (
        say(
            'Eq. 3.45 of the column chapter, "せん断変形による破壊と復元力特性の関係", ties the energy absorbed in shear to '
            "the bulging strain: E_sp = Q_u h tan θ ε_x.",
            "「せん断変形による破壊と復元力特性の関係」の式(3.45)は、せん断塑性エネルギーと横はらみ率を "
            "E_sp = Q_u h tan θ ε_x で関係づける。",
        ),
        say(
            Text(
                "With the record's {energy} for E_sp, Q_u = {Q_u}, h = {h} and θ = {theta}, the mean over h is {strain}.",
                "E_sp に記録の {energy} を用い、Q_u = {Q_u}、h = {h}、θ = {theta} とすると、h の区間の平均は {strain} である。",
            ).fill(energy=energy, Q_u=Q_u, h=h, theta=theta, strain=strain)
        ),
        say(
            "This is an upper estimate: the record's energy includes bending and unloading, and eq. 3.45 counts plastic "
            "shear alone.",
            "記録のエネルギーは曲げ変形や除荷時の分を含み、式(3.45)はせん断塑性変形のみを扱うため、上限の目安である。",
        ),
    )
    yield from map(md.label, paragraphs)


def _method(view: RecordView) -> Iterator[str]:
    say, (d, P) = view.say, view.symbols
    tolerance = view.x.amount(view.record.tolerance)
    if view.record._L:
        yield say(
            "M = (P_1 + P_2) L / 2 and R = (δ₁ + δ₂) / L: eqs. 1 and 2 of the joint paper by Dong, Hanai, Uchida and Shirakawa.",
            "M = (P_1 + P_2) L / 2、R = (δ₁ + δ₂) / L（董・花井・内田・白川の式(1)、(2)）。",
        )
    yield say(
        Text(
            "A cycle is one excursion each way, or a loading and an unloading. A reversal of less than {tolerance} is noise. "
            "{d}⁺, {P}⁺ and {d}⁻, {P}⁻ are its two tips.",
            "正負各1回の加力（片振りでは載荷と除荷）を1サイクルとする。{tolerance} 未満の戻りはノイズとみなす。"
            "{d}⁺、{P}⁺ と {d}⁻、{P}⁻ は折返し点である。",
        ).fill(tolerance=tolerance, d=d, P=P)
    )
    secant, damping = f"K = ({P}⁺ − {P}⁻) / ({d}⁺ − {d}⁻)", f"h_eq = 2 ΔW / (π ({P}⁺ − {P}⁻) ({d}⁺ − {d}⁻))"
    yield say(
        Text("Secant stiffness, from tip to tip: {secant}.", "割線剛性（折返し点間）: {secant}。").fill(secant=secant)
    )
    yield say(
        "Energy is the trapezoid integral of the readings as they stand: ΔW over a cycle, ΣΔW from the start. "
        "Nothing is smoothed or set to zero.",
        "エネルギーは測定値の台形積分である（ΔW は各サイクル、ΣΔW は累積）。平滑化やゼロ点補正は行わない。",
    )
    yield say(Text("Equivalent viscous damping: {damping}.", "等価粘性減衰定数: {damping}。").fill(damping=damping))
    yield say(
        "The envelope follows the first excursion to each new amplitude. The 80% point is where it falls to 80% of that "
        "side's peak and stays below, by linear interpolation.",
        "包絡線は各振幅の初回の加力を結ぶ。80%耐力低下点は、包絡線がその側の最大耐力の80%まで低下し、以後回復しない点である（線形補間）。",
    )


def _results(view: RecordView) -> Iterator[str | Chart]:
    record, say = view.record, view.say
    yield md.marked("facts", md.bullets(f"**{key}**: {md.literal(value)}" for key, value in view.source()))
    label, extremes = view.y.label, view.extremes
    answer = say(
        Text("**Highest and lowest {lower}: {extremes}**", "**{label}の最大値と最小値: {extremes}**").fill(
            lower=label.lower(), extremes=extremes, label=label
        )
    )
    yield md.marked("answer", md.quote([answer]))
    if record._warnings:
        yield md.marked("warnings", md.quote(f"⚠ {md.literal(say(warning))}" for warning in record._warnings))
    yield plots.loops(view)
    yield md.table([say("Result", "項目"), say("Value", "値")], "lr", view.results())


_PARTS: dict[str, tuple[Text, Callable[[RecordView], Iterable[str | Chart]]]] = {
    "results": (Text("# Test record", "# 実験記録の整理"), _results),
    "bulging": (Text("## Implied bulging", "## 吸収エネルギーから推定される横はらみ"), _bulging),
    "cycles": (Text("## Cycles", "## サイクル"), _cycles),
    "method": (Text("## Method", "## 整理の方法"), lambda view: [md.bullets(map(md.label, _method(view)))]),
}


def sheet(view: RecordView, only: tuple[str, ...]) -> Document:
    """The whole sheet, or the parts named in `only` without their headings."""
    blocks: list[str | Chart] = []
    for name in only or _PARTS:
        if name not in _PARTS:
            raise InputError(unknown(Text("part of the sheet", "シートの部分"), name, _PARTS))
        heading, make = _PARTS[name]
        part = list(make(view))
        blocks += [view.say(heading), *part] if part and not only else part
    return Document("test record", blocks if only else [*blocks, "---", md.marked("footer", f"rcnb {__version__}")])
