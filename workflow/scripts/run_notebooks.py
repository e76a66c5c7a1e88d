"""Executes the notebooks and writes each as a web page."""

from workflow.engine.job import current_job, write
from workflow.publishing.notebook_page import page
from workflow.publishing.notebooks import execute

job = current_job()
for path, notebook in zip(job.output, execute(job.input.notebooks), strict=True):
    write(path, page(notebook))
