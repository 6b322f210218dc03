#!/usr/bin/perl
# Reads folder names, and prints a line for each: "accepted", or "refused" and the message.
# A folder with DEBIAN/ goes through dpkg-deb. One with debian/ goes through dpkg-source and then,
# unless it is there for its tests, through dh, dpkg-gencontrol and dpkg-deb.
use strict;
use warnings;
use File::Path qw(make_path);

$| = 1;
$ENV{LC_ALL} = 'C';
$ENV{DPKG_COLORS} = $ENV{DH_COLORS} = 'never';
for (`dpkg-architecture -aamd64 -f 2>/dev/null`) {
    $ENV{$1} = $2 if /^(\w+)=(.*)/;
}

# Most of a tool's time goes into compiling dpkg's modules, so that is done once, before the forks.
eval "require Dpkg::$_" for qw(
    Arch BuildProfiles Changelog::Debian Changelog::Parse Checksums Compression Control::Info Control::Tests
    Deps Dist::Files Lock Source::Package Source::Package::V3::Native Substvars Vendor::Debian
);

sub slurp {
    open my $file, '<', shift or return '';
    local $/;
    return <$file>;
}

# Returns what a tool prints, or dies with its message.
sub run {
    my ($tool, @arguments) = @_;
    my $pid = fork // die "fork: $!";
    if ($pid == 0) {
        open STDIN, '<', '/dev/null';
        open STDOUT, '>', '../stdout';
        open STDERR, '>', '../stderr';
        exec $tool, @arguments if $tool eq 'dpkg-deb';
        ($0, $Dpkg::PROGNAME, @ARGV) = ("/usr/bin/$tool", $tool, @arguments);
        do $0;
        print STDERR $@;
        exit($@ ? 1 : 0);
    }
    waitpid $pid, 0;
    return slurp('../stdout') if $? == 0;
    die slurp('../stderr') =~ s/\A.*?^(?=[^\n]*error)//msr || "$tool failed\n";
}

sub build_binary {
    my $folder = shift;
    chmod 0755, "$folder/DEBIAN";
    run('dpkg-deb', '--root-owner-group', '-Znone', '-b', $folder, '../out.deb');
}

# Neither an add-on that is not installed nor a missing debian/compat is the control file's mistake.
sub run_dh {
    return if eval { run('dh', 'build', '--no-act'); 1 } or $@ =~ /unable to load addon/;
    die $@ if -e 'debian/compat' or $@ !~ /level 1 requested|specify the compatibility level/;
    open my $compat, '>', 'debian/compat' or die "debian/compat: $!";
    print $compat "12\n";
    close $compat;
    run_dh();
}

sub build_source {
    run('dpkg-source', '-Zgzip', '-b', '.');
    return if -e 'debian/tests/control';

    run_dh();
    for my $package (split ' ', run('dh_listpackages')) {
        make_path("debian/$package/DEBIAN");
        run('dpkg-gencontrol', "-p$package", "-Pdebian/$package");
        build_binary("debian/$package");
    }
    # dpkg-genchanges starts by reading what dpkg-gencontrol has listed.
    Dpkg::Dist::Files->new->load('debian/files') if -e 'debian/files';
}

chomp(my @folders = <STDIN>);
for my $folder (@folders) {
    chdir $folder or die "$folder: $!";
    my $accepted = eval { -d 'DEBIAN' ? build_binary('.') : build_source(); 1 };
    print $accepted ? "accepted\n" : 'refused ' . substr($@ =~ s/\s+/ /gr, 0, 240) . "\n";
}
