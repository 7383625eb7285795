"""The words of a class's tables, its roster and a form's answers, and the doubts that their reading can raise."""

from rcnb.core.text import Text
from rcnb.reading.rules import QUALIFIES, STOPS, Rule
from rcnb.reading.vocabulary import listed

# A student's numbers follow from the columns of these three lists, and must stay the same in every release. So they
# never grow: a new word goes in a list after them.
IDS = listed("id, student id, student number, student no, 学籍番号, 学生番号, 学生証番号, 学生id")
NAMES = (
    *(
        f"{part}name{more}"
        for part in ("", *listed("student, full, first, last, given, family, sur"))
        for more in ("", "s")
    ),
    *listed("student, students, 氏名, 学生氏名, 名前, 学生, 学生名, 姓, 名"),
)
NUMBERS = listed("no, number, #, 番号, 出席番号")

# The id that the student knows, where a learning platform's plain ID is its own. In order of preference.
SCHOOL_IDS = listed(
    "sis user id, sis id, id number, idナンバー, org defined id, matriculation number, matrikelnummer, registration number, "
    "roll number, 学籍no, 学生no, 学生コード"
)
LOGINS = listed("sis login id, username, user id, login, ユーザid, ユーザーid, ユーザ名, ユーザー名")
ADDRESSES = listed("email, email address, mail, メール, メールアドレス")
NOT_STUDENTS = listed(
    "points possible, student test, test student, overall average, total, 満点, 配点, 合計, 平均, 全平均"
)

# A form that has one of these counts its responses in a column headed ID.
COUNTING_FORM = listed("start time, completion time, 開始時刻, 完了時刻")
QUESTIONS = listed("question, 問題")  # with a number: a column of each student's question, as Moodle exports it
RESPONSES = listed("response, answer, 解答, 回答")
# Columns that are about the answers, and hold none.
ABOUT_ANSWERS = listed(
    "score, points, point, feedback, grade, right answer, correct, incorrect, attempt, time, timestamp, started, completed, "
    "submitted, duration, section, スコア, 点数, 得点, 評点, 正解, フィードバック, 時刻, 時間, 日時, タイムスタンプ"
)
# How a question is put. These say nothing of the answer's unit.
ASKING = listed(
    "give, find, enter, calculate, compute, write, what, is, its, the, a, of, in, to, as, your, value, answer, result, "
    "please, step, eq, equation, by, from, figures, significant, three, four, required, used, points, point, pts, marks, "
    "求める値, 求めよ, 求めなさい, 求めてください, 入力してください, 入力, 答えよ, 値, 解答, 回答, 必須, 半角, 数値, 単位, 式, 点, "
    "の, を, は, で"
)

UNKNOWN_ID_WORD = Rule(
    "roster-word", QUALIFIES, "A roster's column of ids or names has an unknown word in its header.",
    Text(
        "In {place}, {words} is not understood, and the column is taken to name the students.",
        "{place}の {words} は解釈できませんが、学生を表す列とみなしました。",
    ),
)  # fmt: skip
NO_ID = Rule(
    "roster-row", STOPS, "A roster's row has no id, or no name where there are no ids.",
    Text(
        "{place} has no {what}. Fill it in, or delete the row.",
        "{place}に {what} がありません。記入するか、行を削除してください。",
    ),
)  # fmt: skip
SAME_STUDENT = Rule(
    "same-student", STOPS, "Two rows of a roster cannot be told apart.",
    Text(
        "rows {first} and {second} are the same student, {name!r}. If they are two, give each their own value in a "
        "column headed id.",
        "{first} 行目と {second} 行目が同じ学生 {name!r} です。別人であれば、学籍番号の列で区別してください。",
    ),
)  # fmt: skip
NO_STUDENTS = Rule(
    "answers-no-students", STOPS, "No column of a form names a student of the class.",
    Text(
        "no column has the id or the name of a student of this class. Name it with --id COLUMN.",
        "このクラスの学生の学籍番号や氏名の列が見つかりません。--id 列名 で指定してください。",
    ),
)  # fmt: skip
TWO_IDENTITIES = Rule(
    "answers-two-students", STOPS, "Two columns of a form name different students in one row.",
    Text("{place} and {other} name different students in {lines}.", "{place}と {other}は、{lines}で別の学生を指しています。"),
)  # fmt: skip
TWO_COLUMNS = Rule(
    "answers-two-columns", STOPS, "Two columns of a form answer one step.",
    Text("{place} and {other} both answer {step}.", "{place}と {other}がどちらも {step} の解答です。"),
)  # fmt: skip
ANSWER_UNIT = Rule(
    "answers-unit", STOPS, "A question has a unit of another kind, two units, a multiplier, or a bracket that may be a unit.",
    Text("{place} has {words}, so the unit of {step} is not clear.", "{place}の {words} のため、{step} の単位を判別できません。"),
)  # fmt: skip
ANSWER_WORDS = Rule(
    "answers-word", QUALIFIES, "A question has words that are not understood.",
    Text(
        "These words of the questions are not understood: {words}. A bare number is read in the unit that its question "
        "names, or else in the handout's.",
        "設問の次の語句は解釈していません: {words}。単位のない数値は、設問の単位（なければ問題用紙の単位）で読みました。",
    ),
)  # fmt: skip
ANSWERS_TITLE = Rule(
    "answers-title", QUALIFIES, "A line above a form's header has a unit or a multiplier.",
    Text("{place} says {words}, which is not applied to the answers.", "{place}の {words} は解答に適用していません。"),
)  # fmt: skip
UNUSED_ANSWERS = Rule(
    "answers-unused", QUALIFIES, "A form has no column for some step, and has a column of numbers that answers none.",
    Text(
        "{place} has numbers, and is not marked, as it names no step.",
        "{place}には数値がありますが、該当する項目がないため採点していません。",
    ),
)  # fmt: skip
UNEVEN_ROW = Rule(
    "answers-uneven", STOPS, "A form's row has more cells than its header.",
    Text(
        "{place} has more cells than the header. A number with a comma in it needs quotation marks.",
        "{place}のセル数が見出しより多くなっています。カンマを含む数値は引用符で囲んでください。",
    ),
)  # fmt: skip
