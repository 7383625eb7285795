"""Every doubt that a reading can raise, with its name and its reason. The manual's reference page is made from them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rcnb.core.doubts import Choice, Doubt, DoubtsError
from rcnb.core.text import Text

STOPS, QUALIFIES = True, False


class Rule(NamedTuple):
    name: str
    stops: bool
    reason: str  # when it is raised, for the manual
    message: Text  # {place} is the column or the line that it is about

    def doubt(
        self,
        file: str,
        place: Text | str = "",
        choices: Iterable[Choice] = (),
        rows: Sequence[int] | None = None,
        cell: str = "",
        **fields: object,
    ) -> Doubt:
        cell = cell or (place.en if isinstance(place, Text) else place)
        message = self.message.fill(place=place, **fields)
        if file:
            message = Text("{file}: {message}", "{file}: {message}").fill(file=file, message=message)
        return Doubt(self.name, self.stops, file, cell, message, tuple(dict.fromkeys(choices)), rows)

    def error(self, file: str, place: Text | str = "", choices: Iterable[Choice] = (), **fields: object) -> DoubtsError:
        """For a doubt after which nothing more can be read."""
        return stopped([self.doubt(file, place, choices, None, "", **fields)])


def stopped(doubts: Iterable[Doubt]) -> DoubtsError:
    """An error with a line for each doubt: first those that stop, then those that would only qualify."""
    ordered = sorted({doubt.message: doubt for doubt in doubts}.values(), key=lambda doubt: not doubt.stops)
    lines = [doubt.with_advice for doubt in ordered]
    error = DoubtsError(Text("\n".join(line.en for line in lines), "\n".join(line.ja for line in lines)))
    error.doubts = tuple(ordered)
    return error


# Finding the table

NO_HEADER = Rule(
    "no-header",
    STOPS,
    "No row and no column names the model's inputs.",
    Text(
        "no row{searched} has the headers of {model} ({needed}). Name the columns with --map, or start from `rcnb "
        "new {model} FILE`.",
        "{searched}{model} の見出し（{needed}）がある行が見つかりません。--map で列を指定するか、`rcnb new {model} "
        "FILE` の表から始めてください。",
    ),
)
NO_CASES = Rule(
    "no-cases",
    STOPS,
    "A header has no row under it.",
    Text("there are no cases under the header in {place}.", "{place}の見出しに続くケースがありません。"),
)
SEVERAL_SHEETS = Rule(
    "several-sheets",
    STOPS,
    "More than one sheet has such a table.",
    Text("the sheets {sheets} each have such a table.", "シート {sheets} のそれぞれに該当する表があります。"),
)
TWO_WAYS = Rule(
    "two-ways",
    STOPS,
    "A sheet has a whole table along a row, and another down a column.",
    Text(
        "the inputs are named both along {place} and down {other}, so the members may be its rows or its columns. "
        "Give each table a sheet or a file of its own.",
        "入力の名前が{place}にも{other}にも並んでおり、部材が行か列か判別できません。"
        "表ごとにシートかファイルを分けてください。",
    ),
)
TWO_TABLES = Rule(
    "two-tables",
    STOPS,
    "Another header, row of units or block of members stands among the cases.",
    Text(
        "{place} begins a second block, with other members, headers or units. Give each table a sheet or a file of "
        "its own.",
        "{place}から、部材・見出し・単位の異なる2つ目の表が始まっています。表ごとにシートかファイルを分けてください。",
    ),
)
UNEVEN_ROW = Rule(
    "uneven-row",
    STOPS,
    "A row has more or fewer cells than the others, so that its member cannot be told.",
    Text(
        "{place} has more cells or fewer, which do not line up with the rest. A number with a comma in it needs quotation marks.",
        "{place}のセル数が他の行と合いません。カンマを含む数値は引用符で囲んでください。",
    ),
)
LONG_CELL = Rule(
    "long-cell",
    STOPS,
    "A cell is longer than a spreadsheet allows.",
    Text("{place} has a cell of more than {most:,} characters.", "{place}に {most:,} 文字を超えるセルがあります。"),
)
LEFT_OUT_ROW = Rule(
    "left-out-row",
    QUALIFIES,
    "A row was left out, and is no subheading, note or total.",
    Text("{place} is left out, though it holds more than a heading.", "{place}は見出し以外の内容を含むが、除外した。"),
)
NO_SUCH_COLUMN = Rule(
    "no-such-column",
    STOPS,
    "`--map` names a header that the file does not have.",
    Text(
        "{option}: no columns are headed {header!r}. The headers are {headers}.",
        "{option}: 見出しが「{header}」の列はありません。表の見出し: {headers}。",
    ),
)
SAME_HEADER = Rule(
    "same-header",
    STOPS,
    "`--map` names a header that several columns have.",
    Text(
        "{option}: {count} columns are headed {header!r}.", "{option}: 見出しが「{header}」の列が {count} つあります。"
    ),
)

# Words and units

UNKNOWN_UNIT = Rule(
    "unknown-unit",
    STOPS,
    "A column has no known unit, and a word that may be its unit.",
    Text(
        "{place} has {word!r}, which is not understood and may be its unit.",
        "{place}の「{word}」を解釈できません。単位の可能性があります。",
    ),
)
UNKNOWN_WORD = Rule(
    "unknown-word",
    QUALIFIES,
    "Any other word of a used column's header or row of units is not understood.",
    Text(
        "{place} has {word!r}, which is not understood. It is read as the {meaning}, as if that were not there.",
        "{place}の「{word}」を解釈できないため、この記載がないものとして{meaning}に用いた。",
    ),
)
WRONG_UNIT = Rule(
    "wrong-unit",
    STOPS,
    "A column's unit is of another kind than its input's.",
    Text(
        "{place} is in {unit!r}, which does not convert to {documented}.",
        "{place}の単位「{unit}」は {documented} に換算できません。",
    ),
)
TWO_UNITS = Rule(
    "two-units",
    STOPS,
    "A column's header and its row of units disagree.",
    Text("{place} is headed both {one!r} and {other!r}.", "{place}の見出しに「{one}」と「{other}」の両方があります。"),
)
MULTIPLIER = Rule(
    "multiplier",
    STOPS,
    "A column has a multiplier such as ×10³, which offices use in both senses.",
    Text(
        "{place} has a multiplier in {text!r}. Its numbers may have been multiplied by it, or divided.",
        "{place}の「{text}」に倍率があります。数値に乗じたものか、除したものか判別できません。",
    ),
)
UNIT_NEARBY = Rule(
    "unit-nearby",
    STOPS,
    "A column has no unit, and a title, a heading or another column speaks of an unusual one.",
    Text("{place} has no unit, and {other} speaks of {unit}.", "{place}に単位がなく、{other}には {unit} とあります。"),
)
UNIT_BETWEEN = Rule(
    "unit-between",
    STOPS,
    "A line between the cases states another unit.",
    Text(
        "{other} speaks of {unit} between the cases, so it is not clear which values of {place} are in that unit. "
        "Give each table a sheet of its own, or write the unit in the cells.",
        "ケースの途中の{other}に {unit} とあり、{place}のどの値がこの単位か判別できません。表ごとにシートを分けるか、"
        "セルに単位を書いてください。",
    ),
)
TITLE_WORD = Rule(
    "title-word",
    QUALIFIES,
    "A title or a note has a multiplier, or states a unit that is not known.",
    Text(
        "{place} has {word!r}, which may be a unit or a multiplier. It is not applied.",
        "{place}の「{word}」は単位か倍率の可能性があるが、適用していない。",
    ),
)
NOT_TAKEN = Rule(
    "not-taken",
    QUALIFIES,
    "The unit of an optional input, such as the axial force, cannot be told.",
    Text(
        "{place} is not taken as the {meaning}, as its unit cannot be told from {text!r}.",
        "{place}は「{text}」から単位を判別できないため、{meaning}として用いていない。",
    ),
)
NO_UNIT = Rule(
    "no-unit",
    QUALIFIES,
    "A force has no unit, and its header is not the input's own name.",
    Text("{place} names no unit, and is read in {unit}.", "{place}は単位の記載がないため {unit} として読んだ。"),
)

# The columns of a table of members

MISSING = Rule(
    "missing",
    STOPS,
    "A required input has no column.",
    Text("there is no column for {place}.{more}", "{place}の列がありません。{more}"),
)
LOOKS_LIKE = Rule(
    "looks-like",
    STOPS,
    "An input has no column, and a header is nearly one of its words.",
    Text("{place} looks like {name} ({meaning}).{more}", "{place}は {name}（{meaning}）のようです。{more}"),
)
TWO_COLUMNS = Rule(
    "two-columns",
    STOPS,
    "Two columns may be one input, and differ.",
    Text("there are {count} columns for {name}: {place}.{more}", "{name} の列が {count} つあります: {place}。{more}"),
)
TWO_NAMES = Rule(
    "two-names",
    STOPS,
    "A column's labels name two inputs.",
    Text(
        "{place} is headed both {one!r} and {other!r}, which are two inputs.",
        "{place}の見出しに、別々の入力である「{one}」と「{other}」があります。",
    ),
)
OVERALL_DEPTH = Rule(
    "overall-depth",
    STOPS,
    "There is a `D`, and no effective depth.",
    Text(
        "{place} is not taken for {name}, as D is usually an overall depth and d an effective one.",
        "{place}は {name} としていません。通常 D は全高、d は有効高さを表すためです。",
    ),
)
SMALL_D = Rule(
    "small-d",
    QUALIFIES,
    "There is a `d` and the distance from the face to the bars, but no overall depth.",
    Text(
        "{place} is read as the effective depth. Beside {other}, which then has no effect, it may be the overall depth.",
        "{place}を有効高さとして読んだ。この場合{other}は使われないため、全高の可能性がある。",
    ),
)
TWIN = Rule(
    "twin",
    STOPS,
    "A symbol that some codes use for another input has that input's values.",
    Text("{place} equals the {meaning}.", "{place}は{meaning}と同じ値です。"),
)
IDLE = Rule(
    "idle",
    STOPS,
    "An input is given that has no effect without another, and some column is not recognised.",
    Text(
        "{name} is given, but has no effect without {place}, which has no column.",
        "{name} がありますが、{place} の列がないため効きません。",
    ),
)
OUTSIDE = Rule(
    "outside",
    STOPS,
    "A title or a note gives an input or a safety factor that has no column.",
    Text("{place} seems to give {what}, outside the table.", "表の外の{place}に {what} があるようです。"),
)
OTHER_GRADE = Rule(
    "other-grade",
    STOPS,
    "One grade would hold for all the bars, and another stands elsewhere.",
    Text(
        "{place} has the steel grade {grade}, beside {shared}, which would hold for all the bars.",
        "{place}に鉄筋の種別 {grade} があります（{shared}はすべての鉄筋に適用されます）。",
    ),
)
MORE_BARS = Rule(
    "more-bars",
    STOPS,
    "An unknown column may be another layer of the main bars.",
    Text(
        "{place} may be more of the bars of {name}, which would change {depth}. Head each layer as in 主筋 2段目 or "
        "`main bars layer 2`.",
        "{place}も {name} の鉄筋かもしれず、その場合は {depth} が変わります。見出しを「主筋 "
        "2段目」のようにしてください。",
    ),
)
OTHER_ZONE = Rule(
    "other-zone",
    QUALIFIES,
    "An unused column has other values of an input, as for the stirrups at the middle of a beam.",
    Text(
        "{place} may be the {meaning} of another part of the member. It differs from {taken}, and is not checked. "
        "To check both, give each part a row.",
        "{place}は部材の別の部位の{meaning}の可能性があり、{taken}と異なるが、照査していない。"
        "両方を照査するには部位ごとに行を分ける。",
    ),
)
SUMMED_FACES = Rule(
    "summed-faces",
    QUALIFIES,
    "The header of the tension bars says that they may be those of both faces together.",
    Text(
        "{place} has {word!r}, and may count both faces. All its bars are read as those of ONE face, which would "
        "overstate the strength. If it counts both, write the tension face's bars alone, and take that word out.",
        "{place}には「{word}」とあり、両面の合計の可能性がある。すべてを片側の面の鉄筋として読んだため、"
        "耐力が過大のおそれがある。両面の合計であれば、引張側の鉄筋だけに書き直してこの記載を除く。",
    ),
)
NO_SHARED_UNIT = Rule(
    "no-shared-unit",
    STOPS,
    "`--map` names several columns of a schedule for the demand, and their headers do not give one plain unit.",
    Text("{place} do not plainly have one unit.", "{place}の単位が同じかどうか判別できません。"),
)
MAY_BE_DEMAND = Rule(
    "may-be-demand",
    STOPS,
    "A force may be the demand, or a test result.",
    Text(
        "{place} may be the demand, or something else such as a test result.{more}",
        "{place}は作用する断面力かもしれませんが、実験値など別の値かもしれません。{more}",
    ),
)
SECOND_DEMAND = Rule(
    "second-demand",
    STOPS,
    "Beside the demand, another force is larger for some member.",
    Text(
        "{place} may be a demand too, and in {line} it is larger than {taken}.",
        "{place}も作用する断面力かもしれず、{line}では{taken}より大きな値です。",
    ),
)
GIVEN_TWICE = Rule(
    "given-twice",
    STOPS,
    "The schedule has a force that the file of forces gives too.",
    Text(
        "{place} may be {name}, which the file of forces gives.",
        "{place}は {name} のようですが、{name} は断面力のファイルから与えられます。",
    ),
)
MAY_BE_FACTOR = Rule(
    "may-be-factor",
    STOPS,
    "A column may be a safety factor that would not be applied.",
    Text(
        "{place} may be a safety factor, and would not be applied.",
        "{place}は安全係数のようですが、このままでは適用されません。",
    ),
)
MISSPELT = Rule(
    "misspelt",
    QUALIFIES,
    "An unused column of numbers is one letter from the name of an input that has no column, as gama_b is.",
    Text(
        "{place} is not used, and may be a misspelling for the {meaning}.",
        "{place}は{meaning}の誤記の可能性があるが、用いていない。",
    ),
)
BLANK_FACTOR = Rule(
    "blank-factor",
    QUALIFIES,
    "A factor is left blank where other members have it.",
    Text(
        "The {meaning} is empty in {lines} of {place}, though other cases have one, and is not applied there.",
        "{place}の{meaning}は、他のケースには入力があるが{lines}では空欄であり、適用していない。",
    ),
)
NAMELESS_ROW = Rule(
    "nameless-row",
    QUALIFIES,
    "With forces, a row of the schedule has no name, and may be a part of the member above.",
    Text(
        "{place} has no name, and so no forces. It may be a part of the member before it.",
        "{place}は名前がなく、断面力を対応付けていない。直前の部材の一部の可能性がある。",
    ),
)
NAMELESS_SEGMENT = Rule(
    "nameless-segment",
    STOPS,
    "In a survey, some rows have no name.",
    Text(
        "{place} has no case. Segments are added up by case, so each needs one.",
        "{place}にケース名がありません。区間はケースごとに合計するため、各区間に必要です。",
    ),
)
ONE_NAME = Rule(
    "one-name",
    STOPS,
    "In a survey, the rows of one name may be several columns.",
    Text(
        "{place} varies within {name!r} in a way that may mean several members, which must not be added up. Each "
        "needs a name of its own.",
        "「{name}」の中で{place}の値から、複数の部材を含む可能性があります（別の部材は合計できません）。"
        "部材ごとに別の名前が必要です。",
    ),
)

# A file of forces

NO_FORCES = Rule(
    "no-forces",
    STOPS,
    "No header names a force.",
    Text(
        "no header of a force has numbers under it. Each row should have a member, a load case and a force.",
        "数値の続く断面力の見出しが見つかりません。各行に部材、荷重ケース、断面力を並べてください。",
    ),
)
WHICH_FORCE = Rule(
    "which-force",
    STOPS,
    "Several columns may be the force, as two axes of shear may.",
    Text(
        "it is not clear which column is {name}: {place}.{more}", "どの列が {name} か判別できません（{place}）。{more}"
    ),
)
NO_DEMAND = Rule(
    "no-demand",
    STOPS,
    "No column is surely the demand.",
    Text(
        "no column is surely the demand. It may be one of {place}.{more}",
        "照査に用いる断面力の列を特定できません。候補は{place}です。{more}",
    ),
)
LARGER_FORCE = Rule(
    "larger-force",
    QUALIFIES,
    "An unused column of the same kind of force, or one beside it with no header, is larger for some member.",
    Text(
        "{place} is not checked, and is larger than {taken}, which is.",
        "照査していない{place}の値が、照査した{taken}より大きい。",
    ),
)
PART_OF_FORCE = Rule(
    "part-of-force",
    QUALIFIES,
    "The demand and another column look like the forces of single loads, as QL and QE do.",
    Text(
        "{taken} and {place} look like the forces of single loads, and are not added up.",
        "{taken}と{place}は単独の荷重による断面力のようであるが、足し合わせていない。",
    ),
)
BY_LOAD_CASE = Rule(
    "by-load-case",
    STOPS,
    "A column may be a factor or another input, which cannot differ between load cases.",
    Text(
        "{place} may be {what}, which cannot differ between load cases. It belongs in the schedule or in --set, or "
        "must be applied to the forces.",
        "{place}は{what}の可能性がありますが、荷重ケースごとには指定できません。部材表か --set で与えるか、"
        "断面力に乗じてください。",
    ),
)
SUBTOTAL = Rule(
    "subtotal",
    STOPS,
    "A total may be one member's load case.",
    Text(
        "{place} is a total that may be one member's. If it is a load case, it needs its member.",
        "{place}は1つの部材の合計の可能性があります。荷重ケースであれば部材名を入力してください。",
    ),
)
WHICH_MEMBER = Rule(
    "which-member",
    STOPS,
    "Several columns have the names of the schedule.",
    Text("{place} each have names of the schedule.", "{place}のいずれにも部材表の名前があります。"),
)
NO_MEMBERS = Rule(
    "no-members",
    STOPS,
    "No column has the names of the schedule.",
    Text(
        "no column has the names of the schedule ({place}).{more}",
        "部材表の名前（{place}）がある列がありません。{more}",
    ),
)
WHOSE_FORCE = Rule(
    "whose-force",
    STOPS,
    "A row's member is a spreadsheet error, or is empty in a table that repeats its names.",
    Text(
        "{place} has a force, and no member in {column}{found}, so it is not known whose force it is. Write its "
        "member, or 〃 for the one above.",
        "{place}の{column}に部材名がなく{found}、どの部材の断面力か判別できません。部材名か、上と同じであれば 〃 "
        "を入力してください。",
    ),
)
SAME_NAME = Rule(
    "same-name",
    STOPS,
    "The schedule has a name twice, and nothing in the forces tells the two apart.",
    Text(
        "{place} may be any of {count} members of the schedule. Each needs a name of its own, or a column such as "
        "the storey in both files.",
        "{place} は部材表の {count} 部材のどれか判別できません。別々の名前を付けるか、"
        "両方のファイルに階などの列を設けてください。",
    ),
)
NEARLY_NAMED = Rule(
    "nearly-named",
    STOPS,
    "A name such as G-01 or G1(i) is not in the schedule, and G1 is.",
    Text(
        "{place} is not in the schedule, and may be its {other}. Spell them alike; or, if it is another member, take "
        "its rows out.",
        "{place} は部材表にありませんが、{other} と同じ部材の可能性があります。表記をそろえるか、"
        "別の部材であればその行を除いてください。",
    ),
)
MEMBERS_END = Rule(
    "members-end",
    QUALIFIES,
    "A name such as 21-J is not in the schedule, and is a member's name followed by an end.",
    Text(
        "The forces of {place} are not checked, and may be those at an end of {members}. If they are, spell the "
        "names alike.",
        "{place} の断面力は照査していないが、{members} の材端のものの可能性がある。その場合は名前の表記をそろえる。",
    ),
)
OTHER_STOREY = Rule(
    "other-storey",
    QUALIFIES,
    "A member's storey is not among those of the forces, so it is joined by its mark alone.",
    Text(
        "{place} has no {storeys}, so those members have the forces of their marks in other rows.",
        "{place}に {storeys} がないため、該当する部材には符号が同じ他の行の断面力を用いた。",
    ),
)
SINGLE_LOADS = Rule(
    "single-loads",
    QUALIFIES,
    "The load cases look like single loads, such as dead and seismic, and no combination is given.",
    Text(
        "The load cases {place} look like single loads. Each is checked alone, and they are not added up.",
        "荷重ケース {place} は単独の荷重のようであるが、組み合わせず個別に照査した。",
    ),
)
MISSING_LOAD_CASE = Rule(
    "missing-load-case",
    QUALIFIES,
    "A member has only some of the load cases that another has.",
    Text(
        "There is no load case {cases} for {place}, though other members have it.",
        "{place}には、他の部材にある荷重ケース {cases} がない。",
    ),
)
