# LemonLDAP::NG's portal, with the files that its web server would serve.
use Plack::Builder;
use Lemonldap::NG::Portal::Main;

builder {
    enable Static => ( path => qr{^/static/}, root => '/usr/share/lemonldap-ng/portal/htdocs' );
    enable Static => ( path => qr{^/javascript/}, root => '/usr/share' );
    Lemonldap::NG::Portal::Main->run( {} );
};
