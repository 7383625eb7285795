from rcnb.cases.table import CaseTable as CaseTable
