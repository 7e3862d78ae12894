"""The sheets to plot, as shapes on paper: `planos.pdf` and the layouts of `plano.dxf` both show these."""

from hydro.analysis import Analysis
from hydro.document.sheets import cruceros, details, plan, profiles
from hydro.document.sheets.imposition import impose
from hydro.document.sheets.subjects import Desk, SheetSet
from hydro.drawing.drawings import Drawings
from hydro.model.execution import Progress, reported, unseen
from hydro.model.language import Words

__all__ = ["SheetSet", "compose_sheets"]


def compose_sheets(analysis: Analysis, drawings: Drawings, words: Words, progress: Progress = unseen) -> SheetSet:
    desk = Desk(analysis, drawings, words)
    subjects = [module.subject(desk) for module in reported("sheets", (plan, profiles, cruceros, details), progress)]
    sheets = impose(desk, [subject for subject in subjects if subject], progress)
    return SheetSet(desk.paper, analysis.project.info.name, analysis.project.info.author or "", sheets)
