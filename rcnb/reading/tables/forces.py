from rcnb.cases.table import CaseTable
from rcnb.reading.read import read_members as read_members
from rcnb.reading.read import split_sheet as split_sheet


class CheckedMembers(CaseTable):
    pass
