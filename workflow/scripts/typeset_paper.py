"""Typesets the paper as PDF and HTML."""

from workflow.engine.job import current_job, write
from workflow.publishing.typesetting import typeset

job = current_job()
for format_name, document in typeset([*job.input.text, *job.input.results], job.params.config):
    write(job.output[format_name], document)
