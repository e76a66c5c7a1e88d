// One section for each family that an installed package adds.

#import "../helpers.typ": *
#import "../study.typ": config, critical-table, plugins

#let checks-table(name, rows) = {
  let orders = rows.map(row => row.order).dedup()
  let shown(row) = if row == none [–] else {
    if row.verdict == "failed" { strong[failed] } else { row.verdict }
    if row.error != none [ (#significant(row.error, digits: 2))]
  }
  data-table(
    ([Check], ..orders.map(order => $m = #order$)),
    rows
      .map(row => row.check)
      .dedup()
      .map(check => (check, ..orders.map(m => shown(rows.find(r => r.check == check and r.order == m))))),
    caption: [The checks of #raw(name), each with the error that it measured.],
    script: "workflow/scripts/examine_plugin.py",
  )
}

// Each message once, with the checks that gave it.
#let reasons(rows) = for message in rows.map(row => row.message).dedup() {
  let own = rows.filter(row => row.message == message)
  let words = message.split("`").enumerate().map(((i, part)) => if calc.odd(i) { raw(part) } else { part })
  let orders = own.map(row => str(row.order)).dedup()
  list.item[
    _#listing(own.map(row => row.check).dedup())_, #own.first().verdict at
    order#if orders.len() > 1 [s] #listing(orders): #words.join()
  ]
}

#for family in plugins [
  #let name = family.name
  #let report = result("families/" + name + "/conformance.json")
  #let number(verdict) = report.rows.filter(row => row.verdict == verdict).len()
  #let tag(kind) = label(kind + ":plugin-" + name)

  = The plugin family #raw(name)

  This family is not in the original. It comes from the package #raw(family.package), version
  #family.version, and is meant for data on the #if family.circular [circle] else [line]. It has
  the form @eq:statistic, with the template in #ref(tag("fig-templates")).

  #if report.error != none {
    notice[*Its checks could not be run,* so nothing here should be trusted. #report.error]
  } else [
    #ref(tag("tab-checks")) holds each part of the family against its template and weight. Of
    #plural(report.rows.len(), "check"), #number("passed") passed, #number("failed") failed and
    #number("skipped") #if number("skipped") == 1 [was] else [were] skipped.
    #if number("failed") > 0 {
      notice[*This family fails its checks.* Its critical values and power should not be trusted.]
    }
    #reasons(report.rows.filter(row => row.verdict != "passed"))
    #checks-table(name, report.rows) #tag("tab-checks")
  ]

  #plot(
    "plugin-" + name + "-templates",
    caption: [The template of #raw(name) at each order, with $x_0$ as in @fig:ad-templates.],
    script: "workflow/scripts/draw_plugin.py",
    alt: "The template of " + name + " as a function of t.",
    placement: none,
  ) #tag("fig-templates")

  #if family.error != none {
    notice[*Its simulation failed,* so it has no critical values or power curves. #family.error]
  } else [
    #ref(tag("tab-critical")) gives its critical values, and #ref(tag("fig-power")) its power against
    alternatives of @sec:power.

    #critical-table(
      (name,),
      caption: [
        Upper critical values of #raw(name), in multiples of the unit. The corrected and the simulated
        ones are for $N = #config.sample_size$, the latter from #count(family.null_replications) samples.
      ],
    ) #tag("tab-critical")

    #plot(
      "plugin-" + name + "-power",
      caption: [
        Power of #raw(name) at $N = #config.sample_size$ and level #plain(config.level), from
        #count(family.replications) replications.
      ],
      script: "workflow/scripts/draw_plugin.py",
      alt: "Power curves of " + name + ".",
      placement: none,
    ) #tag("fig-power")
  ]
]
