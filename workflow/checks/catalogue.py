"""Every check, in the order of the original."""

from workflow.checks.topics import (
    ad_covariance,
    ad_expansions,
    ad_mgf,
    ad_samples,
    ad_templates,
    alternatives,
    appendix,
    appendix_sums,
    bernoulli,
    convergence,
    cvm_covariance,
    cvm_samples,
    cvm_templates,
    introduction,
    trigonometric_mgf,
    two_sample,
    watson_covariance,
    watson_samples,
    watson_templates,
)

_MODULES = (
    *(introduction, ad_templates, ad_samples, ad_covariance, ad_expansions, alternatives),
    *(two_sample, ad_mgf, bernoulli, watson_templates, watson_covariance, watson_samples),
    *(cvm_templates, cvm_covariance, cvm_samples, trigonometric_mgf, convergence),
    *(appendix, appendix_sums),
)
CHECKS = [check for module in _MODULES for check in module.topic.checks]
