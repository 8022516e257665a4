// As in the skeleton apps of the time, Bluebird is the page's Promise. It also warns here of whatever it dislikes.
window.Promise = require('bluebird');
window.Promise.config({ warnings: { wForgottenReturn: false } });
