// Runs in the add-in's page just before office.js, which looks for its host in window.external.
window.parent.host.install(window);
